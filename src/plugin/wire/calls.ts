import type { Arguments } from "../features";
import type { BufferFacts } from "./facts";
import type { Callback, OptionScope, OptionValues, Signatures } from "./signatures";

/** A function by its name, under `vim` or in the shim, with its arguments. `T` is what it gives. */
export type Call<T = unknown> = [name: string, ...args: unknown[]] & { gives?: T };

/** Calls, and what each must give for a batch to run. */
export type Guard = [Call, unknown][];

export type Results<C extends Call[]> = { [K in keyof C]: C[K] extends Call<infer T> ? T : never };

/** As `vim.log.levels`. */
export const Level = { Info: 2, Warning: 3 } as const;

/** A value, or a call that gives it when the batch runs. */
export type Argument<T> = T | { $result: Call<T> };

export const call = <Name extends keyof Signatures>(
  name: Name,
  ...args: ArgumentsFor<Parameters<Signatures[Name]>>
): Call<ReturnType<Signatures[Name]>> => [name, ...args];

type ArgumentsFor<P extends unknown[]> = { [K in keyof P]: Argument<P[K]> };

export const inWindow = <const C extends Call[]>(window: Argument<number>, calls: C) =>
  call("zigtidy.request.run_in", "win", window, calls) as Call<Results<C>>;

export const inBuffer = <const C extends Call[]>(buffer: number, calls: C) =>
  call("zigtidy.request.run_in", "buf", buffer, calls) as Call<Results<C>>;

/** An Ex command as data, so that nothing in it is parsed as another. It fires no autocommand. */
export const ex = (cmd: string, parts: { args?: string[]; range?: number[]; reg?: string } = {}): Call =>
  call("api.nvim_cmd", { cmd, ...parts, mods: { noautocmd: true, silent: true, keepjumps: true } }, {});

export const normal = (keys: string): Call =>
  call("api.nvim_cmd", { cmd: "normal", bang: true, args: [keys] }, {});

/** An option, by default of the current window or buffer. */
export const option = <Name extends keyof OptionValues>(name: Name, scope: OptionScope = {}) =>
  call("api.nvim_get_option_value", name, scope) as Call<OptionValues[Name]>;

/** A variable of a buffer or window. It is taken to be of the kind of `fallback`, which it gives if it is not set. */
export const variable = <T>(scope: "buf" | "win", handle: number, name: string, fallback: T) =>
  call(`fn.get${scope}var`, handle, name, fallback) as Call<T>;

/** Sets an option in the current window, for its present buffer alone. */
export const setLocal = (name: string, value: unknown): Call =>
  call("api.nvim_set_option_value", name, value, { scope: "local" });

export const say = (text: string, level: number): Call => call("zigtidy.host.say", text, level);

export const describe = (buffer: number): Call<BufferFacts | null> => call("zigtidy.mirror.describe", buffer);

export const windowsOf = (buffer: number): Call<number[]> => call("fn.win_findbuf", buffer);

/** Has the shim make a request. One about a buffer brings its present text. */
export const ask = <K extends keyof Arguments>(
  name: K,
  args: Arguments[K],
  buffer?: Argument<number>,
): Call => call("zigtidy.request.ask", name, args, buffer ?? false);

export const unchanged = ({ id, tick }: BufferFacts): Guard => [
  [call("api.nvim_buf_get_changedtick", id), tick],
];

export const isZigNow = (buffer: number): Guard => [[call("zigtidy.config.is_zig", buffer), true]];

export const not = (guard: Guard): Guard => [[call("zigtidy.request.holds", guard), false]];

/** Text with a byte per character, in a form that reaches Neovim as those bytes. */
export const asBytes = (text: string): string | Uint8Array =>
  /^[\0-\x7f]*$/.test(text) ? text : Buffer.from(text, "latin1");

// These stand for an argument, or for the `callback` in one, that only Neovim can make.

export const resultOf = <T>(inner: Call<T>): Argument<T> => ({ $result: inner });

/** A function that makes a request. Its own second argument is added as `index`. */
export const asking = <K extends keyof Arguments>(
  name: K,
  args: Arguments[K],
  buffer?: number,
): Callback => ({
  $ask: name,
  args,
  buffer: buffer ?? false,
});

/** A function that runs calls with no word to the host, if the guard holds by then. */
export const running = (calls: Call[], guard: Guard = []): Callback => ({ $run: calls, guard });
