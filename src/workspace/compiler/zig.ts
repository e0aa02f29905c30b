import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { unquote } from "../../analyzer/syntax/literals";
import { realPath } from "../files/disk";
import { Lru } from "../files/lru";
import { Task } from "../queries";
import { firstWords, run } from "./run";

export interface Builtin {
  /** The text of the module `builtin`, without libc. A byte per character. */
  builtin?: string;
  /** The target that it describes, such as "x86_64-linux-gnu". */
  target?: string;
  /** Why the compiler gave none. */
  fault?: string;
}

/** Its `builtin` is that of a native Debug program. */
export interface ZigEnvironment extends Builtin {
  version: string;
  stdFolder: string;
  cacheFolder?: string;
  /** Whether it caches all modules but the main one in `cacheFolder`, wherever their files are. */
  cachesModulesGlobally?: boolean;
}

export const LIMITS = { seconds: 10, megabytes: 2048 };
/** How long after its start an answer that needs std waits for `zig env`. */
const PATIENCE_MS = 600;
const KEPT_BUILTINS = 50;
const RETRY_MS = 10_000;

/** The compiler that the user's `zig` is in one folder. It is asked once about itself, in the background. */
export class Zig {
  environment: ZigEnvironment | undefined;
  fault: string | undefined;
  /** Once `environment` or `fault` is set. */
  readonly settled: Promise<void>;
  /** The same, unless `zig` is slow. */
  readonly soon: Promise<void>;
  private readonly builtins = new Lru<Task<Builtin>>(KEPT_BUILTINS);

  constructor(
    readonly program: string,
    readonly folder = process.cwd(),
  ) {
    this.settled = this.ask();
    this.soon = Promise.race([
      this.settled,
      new Promise<void>((done) => setTimeout(done, PATIENCE_MS).unref()),
    ]);
  }

  /** Why std is not known, if it is not. */
  get obstacle(): string | undefined {
    return this.environment ? undefined : (this.fault ?? "`zig env` has not answered yet");
  }

  /** For the arguments that choose a target and a mode. */
  builtinFor(flags: string[]): Task<Builtin> {
    const key = flags.join(" ");
    const ask = () => this.showBuiltin(flags, this.environment?.cacheFolder);
    return (
      this.builtins.get(key) ??
      this.builtins.set(key, new Task(ask(), "waiting for zig to describe the target"))
    );
  }

  /** Without a cache folder, it would make one in the project. */
  private async showBuiltin(flags: string[], cache = tmpdir()): Promise<Builtin> {
    const args = ["build-exe", "--show-builtin", "-j1", "--color", "off", "--cache-dir", cache, ...flags];
    const outcome = await run(this.program, args, { ...LIMITS, folder: this.folder });
    const rejection = /^error: (.*)/m.exec(outcome.stderr)?.[1];
    // Only the compiler's own verdict would be the same next time.
    if (outcome.fault) setTimeout(() => this.builtins.delete(flags.join(" ")), RETRY_MS).unref();
    return readBuiltin(outcome.stdout) ?? { fault: outcome.fault ?? rejection ?? firstWords(outcome) };
  }

  private async ask(): Promise<void> {
    const { program, folder } = this;
    const outcome = await run(program, ["env"], { ...LIMITS, folder });
    const environment = readEnvironment(outcome.stdout, folder);
    if (!environment) {
      const printed = firstWords(outcome);
      const fault = outcome.fault ?? `\`zig env\` ${printed ? "failed" : "did not name a std folder"}`;
      this.fault = printed ? `${fault}: ${printed}` : fault;
      return;
    }
    const { builtin, target } = await this.showBuiltin([], environment.cacheFolder);
    // That ended with the release that stopped printing JSON.
    const cachesModulesGlobally = outcome.stdout.includes('"std_dir":');
    this.environment = { ...environment, builtin, target, cachesModulesGlobally };
  }
}

function readBuiltin(output: string): Builtin | undefined {
  const start = output.search(/^(pub )?const /m);
  const parts = [/\.arch = \.(\w+)/, /\.tag = \.(\w+)/, /\babi\b.* = \.(\w+)/].map(
    (part) => part.exec(output)?.[1],
  );
  return start < 0 || parts.includes(undefined)
    ? undefined
    : { builtin: encode(output.slice(start)), target: parts.join("-") };
}

/** `zig env` prints JSON up to Zig 0.14 and ZON from 0.15. Its paths may be relative. */
export function readEnvironment(output: string, folder = ""): ZigEnvironment | undefined {
  const field = (name: string): string | undefined => {
    const [, separator, literal] =
      new RegExp(`[".]${name}(":| =) *("(?:[^"\\\\]|\\\\.)*")`).exec(output) ?? [];
    if (!literal) return undefined;
    try {
      return separator === '":' ? JSON.parse(literal) : decode(unquote(encode(literal)));
    } catch {
      return undefined;
    }
  };
  const [std, cache] = [field("std_dir"), field("global_cache_dir")];
  if (!std) return undefined;
  return {
    version: field("version") ?? "",
    stdFolder: realPath(resolve(folder, std)),
    cacheFolder: cache && resolve(folder, cache),
  };
}
