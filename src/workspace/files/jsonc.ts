/** JSON that may have comments and trailing commas. Plain JSON that is right does not load the parser. */
import type { ParseError } from "jsonc-parser";
import { Refusal } from "../../analyzer/refusal";

const library = (): typeof import("jsonc-parser") => require("jsonc-parser");

/** Throws a `Refusal` with the row of the first error. */
export function parseJsonc(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const { getNodeValue, parseTree, printParseErrorCode } = library();
    const errors: ParseError[] = [];
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    const [first] = errors;
    if (!first) return tree && getNodeValue(tree);
    // "CommaExpected" becomes "comma expected".
    const reason = printParseErrorCode(first.error).replace(/\B[A-Z]/g, " $&");
    throw new Refusal(reason.toLowerCase(), rowAt(text, first.offset));
  }
}

/** The row of a key such as `imports.placement`. Of keys that repeat, the last one counts. */
export function rowOfKey(text: string, key: string): number {
  let found = text.search(/\S/);
  library().visit(text, {
    onObjectProperty(name, offset, _length, _row, _column, parents) {
      if ([...parents(), name].join(".") === key) found = offset;
    },
  });
  return rowAt(text, found);
}

/** An error at the very end is on the last line that holds something. */
function rowAt(text: string, offset: number): number {
  return (
    text
      .trimEnd()
      .slice(0, offset)
      .split(/\r\n?|\n/).length - 1
  );
}
