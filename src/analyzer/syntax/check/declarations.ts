import { Kind } from "../scan";
import { expression, parenthesized } from "./expressions";
import type { Reader } from "./reader";
import { block } from "./statements";
import { typeExpression } from "./types";

/** One declaration or field of a file or container. */
export function member(reader: Reader): void {
  if (reader.take("test")) {
    if (!reader.take("<string>")) reader.take("<name>");
    block(reader);
  } else if (reader.is("comptime") && reader.peek(1) === "{") {
    reader.next();
    block(reader);
  } else if (reader.take("pub") || startsDeclaration(reader)) {
    declaration(reader);
  } else {
    field(reader);
  }
}

/** A container, from its keyword on. */
export function container(reader: Reader): void {
  const { symbol } = reader;
  if (symbol !== "struct" && symbol !== "enum" && symbol !== "union" && symbol !== "opaque") reader.fail();
  reader.next();
  if (symbol === "union" && reader.is("(") && reader.peek(1) === "enum") {
    reader.next();
    reader.next();
    if (reader.is("(")) parenthesized(reader);
    reader.expect(")");
  } else if (symbol !== "opaque" && reader.is("(")) {
    parenthesized(reader);
  }
  reader.openBrace();
  while (!reader.take("}")) member(reader);
}

/** From `const` or `var` up to the `=`. Nothing if neither stands there. */
export function takeVariable(reader: Reader): boolean {
  if (!reader.take("const") && !reader.take("var")) return false;
  reader.expect("<name>");
  if (reader.take(":")) typeExpression(reader);
  attributes(reader);
  return true;
}

/** From `fn` up to the return type. */
export function signature(reader: Reader): void {
  reader.expect("fn");
  reader.take("<name>");
  reader.expect("(");
  reader.list(parameter, ")");
  attributes(reader);
  if (reader.take("callconv")) parenthesized(reader);
  reader.take("!");
}

function startsDeclaration(reader: Reader): boolean {
  const { symbol } = reader;
  // The type of a tuple's field may start with these two.
  if (symbol === "extern" || symbol === "inline")
    return !/^(struct|enum|union|opaque|for|while)$/.test(reader.peek(1));
  return /^(const|var|fn|export|noinline|threadlocal)$/.test(symbol) || isUsing(reader);
}

/** `usingnamespace` is a keyword in Zig 0.14, and may name a field after it. */
function isUsing({ tokens, token }: Reader): boolean {
  const next = tokens.kind(token + 1);
  const isField =
    next === Kind.Colon || next === Kind.Comma || next === Kind.Equals || next === Kind.CloseBrace;
  return !isField && tokens.is(token, "usingnamespace");
}

function declaration(reader: Reader): void {
  if (isUsing(reader)) {
    reader.next();
    expression(reader);
    reader.expect(";");
    return;
  }
  const isInline = reader.take("inline") || reader.take("noinline");
  if (!isInline && !reader.take("export") && reader.take("extern")) reader.take("<string>");
  if (isInline || reader.is("fn")) {
    if (reader.peek(1) !== "<name>") reader.fail();
    signature(reader);
    typeExpression(reader);
    if (!reader.take(";")) block(reader);
    return;
  }
  reader.take("threadlocal");
  if (!takeVariable(reader)) reader.fail();
  if (reader.take("=")) expression(reader);
  reader.expect(";");
}

function field(reader: Reader): void {
  reader.take("comptime");
  reader.takeLabel();
  typeExpression(reader);
  if (reader.take("align")) parenthesized(reader);
  if (reader.take("=")) expression(reader);
  if (!reader.is("}") && !reader.is("<end>")) reader.expect(",");
}

function parameter(reader: Reader): void {
  if (reader.take("...")) return;
  if (!reader.take("noalias")) reader.take("comptime");
  reader.takeLabel();
  if (!reader.take("anytype")) typeExpression(reader);
}

function attributes(reader: Reader): void {
  if (reader.take("align")) parenthesized(reader);
  if (reader.take("addrspace")) parenthesized(reader);
  if (reader.take("linksection")) parenthesized(reader);
}
