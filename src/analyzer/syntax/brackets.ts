import { MAX_NESTING } from "../limits";
import { Refusal } from "../refusal";
import { closerOf, isCloser, isOpener, Kind, type Scan } from "./scan";

export interface Brackets {
  /**
   * For a bracket, the token at the other end. An opener that is never closed has the last token
   * that seems to be inside it, and a stray closer has itself.
   */
  partners: Int32Array;
  /** The bracket most likely to blame, if they do not balance. */
  unbalanced?: number;
}

/** Pairs brackets exactly or, in half-written code, by indentation, so that the damage stays local. */
export function pairBrackets(scanned: Scan): Brackets {
  const partners = new Int32Array(scanned.count);
  const fault = pairExactly(scanned, partners);
  if (fault === undefined) return { partners };
  return { partners, unbalanced: pairByIndentation(scanned, partners) ?? fault };
}

function pairExactly({ count, kinds, rows }: Scan, partners: Int32Array): number | undefined {
  const stack: number[] = [];
  for (let token = 0; token < count; token++) {
    const kind = kinds[token] ?? Kind.None;
    if (isOpener(kind)) {
      if (stack.push(token) > MAX_NESTING) throw tooDeep(rows[token]);
    } else if (isCloser(kind)) {
      const opener = stack.pop();
      if (opener === undefined || closerOf(kinds[opener] ?? Kind.None) !== kind) return token;
      partners[opener] = token;
      partners[token] = opener;
    }
  }
  return stack.pop();
}

interface Open {
  token: number;
  closer: number;
  /** Of the line on which its statement starts. */
  indent: number;
}

function pairByIndentation(scanned: Scan, partners: Int32Array): number | undefined {
  const { count, kinds, rows, starts, lineStarts } = scanned;
  const stack: Open[] = [];
  let fault: number | undefined;
  let indent = 0;

  const abandon = (before: number, isOver: (open: Open) => boolean): void => {
    for (let top = stack.at(-1); top && isOver(top); top = stack.at(-1)) {
      stack.pop();
      partners[top.token] = before - 1;
      fault ??= top.token;
    }
  };

  for (let token = 0; token < count; token++) {
    const kind = kinds[token] ?? Kind.None;
    const row = rows[token] ?? 0;
    const startsLine = rows[token - 1] !== row && kind !== Kind.TextLine;
    if (startsLine) indent = (starts[token] ?? 0) - (lineStarts[row] ?? 0);

    if (!isCloser(kind)) {
      if (startsLine) abandon(token, (open) => open.indent >= indent);
      if (isOpener(kind) && stack.push({ token, closer: closerOf(kind), indent }) > MAX_NESTING) {
        throw tooDeep(row);
      }
      continue;
    }
    if (startsLine) abandon(token, (open) => open.indent > indent);
    const opener = stack.findLast(
      (open) => open.closer === kind && (open.indent === indent || (!startsLine && open === stack.at(-1))),
    );
    if (opener) {
      abandon(token, (open) => open !== opener);
      stack.pop();
      partners[opener.token] = token;
      indent = opener.indent;
    } else {
      fault ??= token;
    }
    partners[token] = opener?.token ?? token;
  }
  abandon(count, () => true);
  return fault;
}

function tooDeep(row: number | undefined): Refusal {
  return new Refusal(`brackets nest deeper than the limit of ${MAX_NESTING}`, row);
}
