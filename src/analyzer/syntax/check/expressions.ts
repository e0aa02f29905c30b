import { Kind } from "../scan";
import { BINARY } from "../symbols";
import type { Reader } from "./reader";
import { block, captures, takeCondition } from "./statements";
import { typeExpression } from "./types";

const STARTS = new Set(
  `<name> <builtin> <string> <line> <number> ( [ { . ! - -% ~ & ? * ** anyframe asm break comptime continue enum
  error extern fn for if inline nosuspend opaque packed resume return struct switch try union unreachable
  while`.split(/\s+/),
);

/**
 * Operands and what stands between them. Precedence does not bear on whether text is valid, so one loop
 * does, and only brackets make it recurse: their nesting has a limit.
 */
export function expression(reader: Reader): void {
  let conditions = 0;
  for (;;) {
    if (takeCondition(reader)) {
      conditions++;
      continue;
    }
    if (takeOperand(reader) === "prefix") continue;
    const { symbol } = reader;
    if (symbol === "else" && conditions > 0) conditions--;
    else if (!BINARY.has(symbol)) return;
    if (symbol === "&" && reader.tokens.text[reader.tokens.end(reader.token)] === "&") reader.fail();
    reader.next();
    if (symbol === "else" || symbol === "catch") captures(reader);
  }
}

export function startsExpression(reader: Reader): boolean {
  return STARTS.has(reader.symbol);
}

export function parenthesized(reader: Reader): void {
  reader.expect("(");
  expression(reader);
  reader.expect(")");
}

/** The braces of `T{…}` or `.{…}`. */
export function initialiser(reader: Reader): void {
  reader.openBrace();
  const isNamed = reader.is(".") && reader.tokens.kind(reader.token + 2) === Kind.Equals;
  reader.list(isNamed ? namedValue : expression, "}");
}

/** Takes an operand, or else one `prefix` that an operand must follow. */
function takeOperand(reader: Reader): "prefix" | "operand" {
  switch (reader.symbol) {
    case "!":
    case "-":
    case "-%":
    case "~":
    case "&":
    case "try":
    case "comptime":
    case "nosuspend":
    case "resume":
      reader.next();
      return "prefix";
    case "break":
    case "continue":
    case "return":
      if (!reader.take("return")) {
        reader.next();
        if (reader.is(":") && reader.peek(1) === "<name>" && reader.take(":")) reader.next();
      }
      return startsExpression(reader) ? "prefix" : "operand";
    case "asm":
      assembly(reader);
      return "operand";
    case "{":
      block(reader);
      return "operand";
  }
  if (isAwait(reader)) {
    reader.next();
    return "prefix";
  }
  typeExpression(reader);
  if (reader.is("{")) initialiser(reader);
  return "operand";
}

/** `async` and `await` are keywords in Zig 0.14, and names after it. No word that starts an operand follows a name. */
function isAwait(reader: Reader): boolean {
  const { tokens, token } = reader;
  const next = tokens.kind(token + 1);
  if (next !== Kind.Word && next !== Kind.Builtin) return false;
  return (tokens.is(token, "async") || tokens.is(token, "await")) && STARTS.has(reader.peek(1));
}

function namedValue(reader: Reader): void {
  reader.expect(".");
  reader.expect("<name>");
  reader.expect("=");
  expression(reader);
}

function assembly(reader: Reader): void {
  reader.next();
  reader.take("volatile");
  reader.expect("(");
  expression(reader);
  for (let lists = 0; lists < 2 && reader.take(":"); lists++) {
    while (reader.take("[")) {
      for (const symbol of ["<name>", "]", "<string>", "("]) reader.expect(symbol);
      if (lists > 0) expression(reader);
      else if (reader.take("->")) typeExpression(reader);
      else reader.expect("<name>");
      reader.expect(")");
      if (!reader.take(",")) break;
    }
  }
  // Clobbers are strings in Zig 0.14, and one value after it.
  if (reader.take(":")) reader.list(expression, ")");
  else reader.expect(")");
}
