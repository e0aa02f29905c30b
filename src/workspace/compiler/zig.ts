import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { unquote } from "../../analyzer/syntax/literals";
import { realPath } from "../files/disk";
import { firstWords, run } from "./run";

export interface ZigEnvironment {
  version: string;
  stdFolder: string;
  cacheFolder?: string;
  /** The `builtin` module of a native Debug program without libc, a byte per character. */
  builtin?: string;
  /** The target that it describes, such as "x86_64-linux-gnu". */
  target?: string;
  /** Whether it caches all modules but the main one in `cacheFolder`, wherever their files are. */
  cachesModulesGlobally?: boolean;
}

export const LIMITS = { seconds: 10, megabytes: 2048 };
/** How long after its start an answer that needs std waits for `zig env`. */
const PATIENCE_MS = 600;

/** The compiler that the user's `zig` is in one folder. It is asked once about itself, in the background. */
export class Zig {
  environment: ZigEnvironment | undefined;
  fault: string | undefined;
  /** Once `environment` or `fault` is set. */
  readonly settled: Promise<void>;
  /** The same, unless `zig` is slow. */
  readonly soon: Promise<void>;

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
    // Without a cache folder, it would make one in the project.
    const args = ["build-exe", "--show-builtin", "-j1", "--cache-dir", environment.cacheFolder ?? tmpdir()];
    const { stdout } = await run(program, args, { ...LIMITS, folder });
    // That ended with the release that stopped printing JSON.
    const cachesModulesGlobally = outcome.stdout.includes('"std_dir":');
    this.environment = { ...environment, ...readBuiltin(stdout), cachesModulesGlobally };
  }
}

function readBuiltin(output: string): Pick<ZigEnvironment, "builtin" | "target"> {
  const start = output.search(/^(pub )?const /m);
  const parts = [/\.arch = \.(\w+)/, /\.tag = \.(\w+)/, /\babi\b.* = \.(\w+)/].map(
    (part) => part.exec(output)?.[1],
  );
  return start < 0 || parts.includes(undefined)
    ? {}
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
