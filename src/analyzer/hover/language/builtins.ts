import { MEMORY } from "./builtins-memory";
import { NUMBERS } from "./builtins-numbers";
import { PROGRAM } from "./builtins-program";
import { TYPES } from "./builtins-types";

export interface Builtin {
  signature: string;
  about: string;
}

/** The builtin functions of Zig 0.14 to 0.17, by name with its `@`. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  [MEMORY, NUMBERS, PROGRAM, TYPES].flatMap(readTable),
);

/** A signature starts its line, and the words about it are indented below. */
function readTable(table: string): [string, Builtin][] {
  return table
    .trim()
    .split(/\n+(?=@)/)
    .map((entry) => {
      const [signature = "", ...about] = entry.split(/\n +/);
      return [signature.slice(0, signature.indexOf("(")), { signature, about: about.join(" ") }];
    });
}
