import type { Source } from "../../analyzer/syntax/source";
import type { Moves } from "./moves";

/** Something that a move leaves for the user to do. */
export interface Leftover {
  /** After the move. */
  path: string;
  row: number;
  column: number;
  text: string;
  /** It is an import that the compiler is sure to reject. */
  breaksBuild?: boolean;
}

export function leftoverAt({ path, tokens }: Source, token: number, moves: Moves, text: string): Leftover {
  const row = tokens.row(token);
  const column = tokens.start(token) - tokens.lineStart(row);
  return { path: moves.after(moves.before(path)), row, column, text };
}
