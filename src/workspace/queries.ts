import { setTimeout } from "node:timers/promises";

/** How long a query waits for a task, before it answers without. */
const PATIENCE_MS = 300;

/** Work of another process, which goes on whether or not anyone waits for it. It must not reject. */
export class Task<T> {
  result: T | undefined;
  readonly done: Promise<void>;

  constructor(
    work: Promise<T>,
    /** For the user, such as "waiting for zig". */
    readonly description: string,
  ) {
    this.done = work.then((result) => {
      this.result = result;
    });
  }
}

/** Thrown through a query that needs something that is not ready. */
class Suspension {
  constructor(readonly ready: Promise<unknown>) {}
}

/**
 * Lets synchronous code, such as the resolver, wait without holding up other requests: a query that needs
 * something slow is abandoned, and run again once that is ready. Outside a query, slow things are done on the spot.
 */
export class Queries {
  isRunning = false;
  /** A task that an answer had to do without. Once it is done, asking again gives more. */
  missed: Task<unknown> | undefined;

  /** `work` may run several times, so it must only read. */
  async run<T>(work: () => T): Promise<T> {
    for (;;) {
      let ready: Promise<unknown>;
      this.isRunning = true;
      try {
        return work();
      } catch (error) {
        if (!(error instanceof Suspension)) throw error;
        ready = error.ready;
      } finally {
        this.isRunning = false;
      }
      await ready;
    }
  }

  /** Nothing if the task is slow. Once one has been, the others are not waited for. */
  resultOf<T>(task: Task<T>): T | undefined {
    if (task.result !== undefined) return task.result;
    const miss = (): void => {
      if (task.result === undefined) this.missed ??= task;
    };
    if (this.isRunning && !this.missed)
      this.suspendUntil(
        Promise.race([task.done, setTimeout(PATIENCE_MS, undefined, { ref: false })]).then(miss),
      );
    miss();
    return undefined;
  }

  /** Only while a query is running. */
  suspendUntil(ready: Promise<unknown>): never {
    throw new Suspension(ready);
  }
}
