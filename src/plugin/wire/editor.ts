import type { Call, Guard, Results } from "./calls";

/** How a request ends. */
export interface Reply {
  result?: unknown;
  /** A copy of a buffer was missing or wrong: the shim asks again, with all of the text. */
  mustRepeat?: true;
}

/** Calls that Neovim runs in one go, and only if the guard holds. Then `reply` ends the request. */
export interface Batch {
  calls: Call[];
  guard: Guard;
  reply?: Reply;
}

/** Gives the calls' results, or null if the guard failed or the request `id` is no longer waited for. */
export type Channel = (id: number, batch: Batch) => Promise<unknown[] | null>;

/** All that a feature can do to Neovim. */
export interface Editor {
  /** Gives nothing if the batch did not run. */
  run<const C extends Call[]>(calls: C, guard?: Guard): Promise<Results<C> | undefined>;
}

/** What a piece of work rested on has changed, so the rest of it is dropped. */
export class Outdated extends Error {}

/** Reads from Neovim, and remembers what it saw, so that a batch can be made to rest on that. */
export class Observer {
  readonly guard: Guard;

  constructor(
    private readonly editor: Editor,
    guard: Guard = [],
  ) {
    this.guard = [...guard];
  }

  /** Throws `Outdated` if anything that was seen before has changed. */
  async see<const C extends Call[]>(calls: C): Promise<Results<C>> {
    const results = await this.run(calls);
    for (const [index, call] of calls.entries()) this.guard.push([call, results[index]]);
    return results;
  }

  /** As `see`, but later batches do not rest on the results. */
  async run<const C extends Call[]>(calls: C): Promise<Results<C>> {
    const results = await this.editor.run(calls, this.guard);
    if (!results) throw new Outdated();
    return results;
  }
}
