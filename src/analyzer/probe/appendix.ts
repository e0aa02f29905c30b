import { quote } from "../syntax/literals";
import { cutMembers } from "../syntax/members";
import type { Source } from "../syntax/source";
import { Tokens } from "../syntax/tokens";
import { LIBRARY_NAME } from "./library";

/** What the names that probes make up start with, as a pattern. */
export const OWN_NAME = /zigtidy_x*(?:\d+_\.?)?/;
export const QUOTA = "@setEvalBranchQuota(1_000_000);";

/** The declarations that a probe adds to the end of a file. The compiler looks at each only when it is used. */
export class Appendix {
  /** The names of the file itself and of the probes' library. */
  readonly file: string;
  readonly library: string;
  private readonly prefix: string = "zigtidy_";
  private readonly lines: string[] = [];
  private readonly hoisted = new Map<string, string>();
  private count = 0;

  constructor(source: Source) {
    // Zig lets nothing shadow the file's names.
    while (source.tokens.text.includes(this.prefix)) this.prefix += "x";
    this.file = this.define(this.newName("file"), "@This()");
    this.library = this.define(this.newName("library"), `@import("${LIBRARY_NAME}")`);
  }

  get text(): string {
    return this.lines.join("\n");
  }

  newName(hint = ""): string {
    return `${this.prefix}${this.count++}_${hint.replace(/\W/g, "")}`;
  }

  define(name: string, value: string): string {
    this.lines.push(`const ${name} = ${value};`);
    return name;
  }

  /** A name for the comptime value of an expression. */
  hoist(value: string): string {
    const label = `${this.prefix}block`;
    const name =
      this.hoisted.get(value) ??
      this.define(this.newName(), `${label}: { ${QUOTA} break :${label} ${value}; }`);
    this.hoisted.set(value, name);
    return name;
  }

  /** A name that is an error to use. */
  failure(reason: string, name = this.newName()): string {
    return this.define(name, `@compileError(${quote(reason)})`);
  }

  /** A runtime value of a type. */
  any(type: string): string {
    return `${this.library}.any(${type})`;
  }

  /** Statements that run by themselves: an error in them stops no others. */
  run(statements: string): void {
    this.lines.push(`comptime { ${QUOTA} ${statements} }`);
  }
}

/** A file's last field need not end in a comma until something follows it. */
export function append(text: string, declarations: string): string {
  const last = cutMembers(new Tokens(text, { skim: true })).at(-1);
  return `${text}\n${last?.kind === "field" && !last.isTerminated ? "," : ""}\n${declarations}\n`;
}
