import { resolve } from "node:path";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { unquote } from "../../analyzer/syntax/literals";
import { realPath } from "../files/disk";
import { run } from "./run";

export interface ZigEnvironment {
  version: string;
  stdFolder: string;
  cacheFolder?: string;
}

const ENV_LIMIT_MS = 10_000;
/** How long after its start an answer that needs std waits for `zig env`. */
const PATIENCE_MS = 600;

/** The user's compiler. It is asked once where its files are, in the background. */
export class Zig {
  environment: ZigEnvironment | undefined;
  fault: string | undefined;
  /** Once `environment` or `fault` is set. */
  readonly settled: Promise<void>;
  /** The same, unless `zig` is slow. */
  readonly soon: Promise<void>;

  constructor(readonly program: string) {
    this.settled = run(program, ["env"], ENV_LIMIT_MS).then(({ stdout, fault }) => {
      this.environment = readEnvironment(stdout);
      if (!this.environment) this.fault = fault ?? `\`${program} env\` did not name a std folder`;
    });
    this.soon = Promise.race([
      this.settled,
      new Promise<void>((done) => setTimeout(done, PATIENCE_MS).unref()),
    ]);
  }
}

/** `zig env` prints JSON up to Zig 0.14 and ZON from 0.15. Its paths may be relative. */
export function readEnvironment(output: string): ZigEnvironment | undefined {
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
    stdFolder: realPath(resolve(std)),
    cacheFolder: cache && resolve(cache),
  };
}
