import { container, signature } from "./declarations";
import { expression, initialiser, parenthesized, startsExpression } from "./expressions";
import type { Reader } from "./reader";
import { captures, takeBraced, takeCondition } from "./statements";

/** What may stand where a type is wanted: no binary operator, and no initialiser after it. */
export function typeExpression(reader: Reader): void {
  let conditions = 0;
  for (;;) {
    if (takeCondition(reader)) {
      conditions++;
      continue;
    }
    if (takePrefix(reader)) continue;
    primary(reader);
    while (takeSuffix(reader));
    if (reader.take("!")) continue;
    if (conditions === 0 || !reader.take("else")) return;
    conditions--;
    captures(reader);
  }
}

function takePrefix(reader: Reader): boolean {
  switch (reader.symbol) {
    case "?":
    case "comptime":
      reader.next();
      return true;
    case "fn":
      signature(reader);
      return true;
    case "anyframe":
      return reader.peek(1) === "->" && reader.take("anyframe") && reader.take("->");
    case "*":
    case "**":
      reader.next();
      qualifiers(reader);
      return true;
    case "[": {
      reader.next();
      const isMany = reader.take("*");
      const isArray = !isMany && startsExpression(reader);
      if (isArray) expression(reader);
      if (isMany && reader.tokens.is(reader.token, "c")) reader.next();
      else if (reader.take(":")) expression(reader);
      reader.expect("]");
      if (!isArray) qualifiers(reader);
      return true;
    }
    default:
      return false;
  }
}

function qualifiers(reader: Reader): void {
  for (;;) {
    if (reader.take("addrspace")) {
      parenthesized(reader);
    } else if (reader.take("align")) {
      reader.expect("(");
      do expression(reader);
      while (reader.take(":"));
      reader.expect(")");
    } else if (!reader.take("const") && !reader.take("volatile") && !reader.take("allowzero")) {
      return;
    }
  }
}

function primary(reader: Reader): void {
  switch (reader.symbol) {
    case "<name>":
    case "switch":
      if (!takeBraced(reader)) reader.next();
      break;
    case "<number>":
    case "<string>":
    case "unreachable":
    case "anyframe":
      reader.next();
      break;
    case "<line>":
      while (reader.take("<line>"));
      break;
    case "<builtin>":
      reader.next();
      reader.expect("(");
      reader.list(expression, ")");
      break;
    case "(":
      parenthesized(reader);
      break;
    case ".":
      reader.next();
      if (reader.is("{")) initialiser(reader);
      else name(reader);
      break;
    case "error":
      reader.next();
      if (reader.take(".")) {
        name(reader);
      } else {
        reader.openBrace();
        reader.list(name, "}");
      }
      break;
    default:
      if (!reader.take("extern")) reader.take("packed");
      container(reader);
  }
}

function takeSuffix(reader: Reader): boolean {
  switch (reader.symbol) {
    case ".":
      reader.next();
      if (!reader.take("?")) name(reader);
      return true;
    case ".*":
    case ".?":
      reader.next();
      return true;
    case "(":
      reader.next();
      reader.list(expression, ")");
      return true;
    case "[":
      reader.next();
      expression(reader);
      if (reader.take("..")) {
        if (startsExpression(reader)) expression(reader);
        if (reader.take(":")) expression(reader);
      }
      reader.expect("]");
      return true;
    default:
      return false;
  }
}

function name(reader: Reader): void {
  reader.expect("<name>");
}
