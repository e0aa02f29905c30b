import { ASSIGNMENT } from "../symbols";
import { takeVariable } from "./declarations";
import { expression, parenthesized, startsExpression } from "./expressions";
import type { Reader } from "./reader";

export function block(reader: Reader): void {
  reader.openBrace();
  while (!reader.take("}")) statement(reader);
}

/** The head of an `if`, `while` or `for`, label and captures included. Nothing if none stands there. */
export function takeCondition(reader: Reader): boolean {
  if (reader.take("if")) {
    parenthesized(reader);
    captures(reader);
    return true;
  }
  const symbol = reader.hasLabel() ? reader.peek(2) : reader.symbol;
  if (symbol !== "inline" && symbol !== "while" && symbol !== "for") return false;
  reader.takeLabel();
  reader.take("inline");
  const isWhile = reader.take("while");
  if (!isWhile) reader.expect("for");
  reader.expect("(");
  if (isWhile) {
    expression(reader);
    reader.expect(")");
  } else {
    if (reader.is(")")) reader.fail();
    reader.list(loopInput, ")");
    if (!reader.is("|")) reader.fail();
  }
  captures(reader);
  if (isWhile && reader.take(":")) {
    reader.expect("(");
    assignment(reader);
    reader.expect(")");
  }
  return true;
}

/** `|a, *b|`, if there is one. */
export function captures(reader: Reader): void {
  if (reader.take("|")) reader.list(capture, "|");
}

/** A block or `switch`, perhaps labelled. Nothing if neither stands there. */
export function takeBraced(reader: Reader): boolean {
  const symbol = reader.hasLabel() ? reader.peek(2) : reader.symbol;
  if (symbol !== "switch") return takeBlock(reader);
  reader.takeLabel();
  reader.next();
  parenthesized(reader);
  reader.openBrace();
  reader.list(prong, "}");
  return true;
}

function takeBlock(reader: Reader): boolean {
  if ((reader.hasLabel() ? reader.peek(2) : reader.symbol) !== "{") return false;
  reader.takeLabel();
  block(reader);
  return true;
}

function statement(reader: Reader): void {
  // A loop, since a chain of `else if` can be longer than the stack is deep.
  let mayDeclare = true;
  for (; takeCondition(reader); mayDeclare = false) {
    const isBlock = takeBlock(reader);
    if (!isBlock) assignment(reader);
    if (!reader.take("else")) {
      if (!isBlock) reader.expect(";");
      return;
    }
    captures(reader);
  }
  if (takeBraced(reader)) return;
  const { symbol } = reader;
  const defers =
    symbol === "defer" || symbol === "errdefer" || symbol === "suspend" || symbol === "nosuspend";
  if (defers || symbol === "comptime") {
    reader.next();
    if (symbol === "errdefer") captures(reader);
    if (takeBlock(reader)) return;
  }
  assignment(reader, mayDeclare && !defers);
  reader.expect(";");
}

/** An expression, or one or more targets and what they are given. */
function assignment(reader: Reader, mayDeclare = false): void {
  let needsValue = false;
  for (;;) {
    if (mayDeclare && takeVariable(reader)) needsValue = true;
    else expression(reader);
    if (!reader.take(",")) break;
    needsValue = true;
  }
  if (needsValue) reader.expect("=");
  else if (ASSIGNMENT.has(reader.symbol)) reader.next();
  else return;
  expression(reader);
}

function loopInput(reader: Reader): void {
  expression(reader);
  if (reader.take("..") && startsExpression(reader)) expression(reader);
}

function capture(reader: Reader): void {
  reader.take("*");
  reader.expect("<name>");
}

function prong(reader: Reader): void {
  reader.take("inline");
  if (reader.take("else")) reader.expect("=>");
  else if (reader.is("=>")) reader.fail();
  else reader.list(prongItem, "=>");
  captures(reader);
  expression(reader);
  if (!ASSIGNMENT.has(reader.symbol)) return;
  reader.next();
  expression(reader);
}

function prongItem(reader: Reader): void {
  expression(reader);
  if (reader.take("...")) expression(reader);
}
