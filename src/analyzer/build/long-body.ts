import type { Node } from "../syntax/node";
import { parseNodes } from "../syntax/parse";
import { Kind } from "../syntax/scan";
import { statementsSkeleton } from "../syntax/skeleton";
import { STEPS_PER_TOKEN } from "./cost";
import type { Interpreter } from "./interpreter";

const TOKENS_PER_PARSE = 20_000;

/** Parses a body that is too long for one parse, such as a generated table of chips, some statements at a time. */
export function parseLongBody(body: Node, interpreter: Interpreter): void {
  const { source } = body;
  const { tokens } = source;
  interpreter.stepsLeft -= (body.last - body.first) * STEPS_PER_TOKEN;
  if (interpreter.stepsLeft < 0) return;
  const runs: Node[][] = [];
  let first = body.first + 1;
  for (let token = first; token < body.last; token = tokens.after(token)) {
    const last = tokens.after(token) - 1;
    const isFull = tokens.kind(token) === Kind.Semicolon && token - first > TOKENS_PER_PARSE;
    if (!isFull && last < body.last - 1) continue;
    const [test] = parseNodes(source, statementsSkeleton(tokens, first, last));
    const statements = test?.childOfType("block")?.children;
    if (statements) runs.push(statements);
    else interpreter.script.isPartial = true;
    first = last + 1;
  }
  body.adopt(runs.flat());
}
