import { isPrimitiveType } from "../../syntax/literals";
import { descendants, isContainer, type Node } from "../../syntax/node";
import { type Declaration, declared, type Frame } from "../model";
import { step } from "../run";
import { lookUp, nameOf } from "../scope";
import { joined, spellExpression } from "./describe";
import { isInScope, isPublic, type Namer } from "./naming";

const MAX_LENGTH = 60;

/** An expression with each of its names replaced by words that mean the same at the run's place. */
export function reword({ node, frame }: Declaration, namer: Namer): string | undefined {
  const { text } = node;
  if (node.type === "identifier")
    return isPrimitiveType(text) ? text : step(frame, undefined, () => rewordName(node, frame, namer));
  if (text.length > MAX_LENGTH || text.includes("\n")) return undefined;
  const parts = [...descendants(node)];
  if (parts.some(isTiedToPlace)) return undefined;

  const { tokens } = node.source;
  const pieces: (string | undefined)[] = [];
  let offset = tokens.start(node.first);
  for (const part of parts) {
    if (part.type !== "identifier" || part.preceding === ".") continue;
    const words = spellExpression({ node: part, frame }, namer);
    // `1.len` and `*u8.max` would read differently.
    const isLoose = part.role === "object" && !/^[@A-Za-z_"]/.test(words ?? "");
    pieces.push(tokens.text.slice(offset, tokens.start(part.first)), isLoose ? undefined : words);
    offset = tokens.end(part.last);
  }
  return joined([...pieces, tokens.text.slice(offset, tokens.end(node.last))]);
}

function rewordName(name: Node, at: Frame, namer: Namer): string | undefined {
  const found = lookUp(name.name, name);
  if (!found) return undefined;
  const { node, frame } = declared(found, at);
  if (isInScope({ node, frame })) {
    const isVariable = nameOf(node)?.preceding === "var";
    return isVariable && isChanged(name, frame.run.place) ? undefined : name.text;
  }
  if (node.member) {
    const value = node.child("type") ? undefined : node.child("value");
    const isAlias = value?.type === "identifier" || value?.type === "field_expression";
    const path = isPublic({ node, frame }) ? namer.pathTo({ node, frame }) : undefined;
    return path ?? (isAlias ? reword({ node: value, frame }, namer) : undefined);
  }
  // A parameter stands for its argument, if that needs no brackets, and no type to give it members.
  const argument = frame.written?.get(node);
  if (!argument || !frame.caller || /^(binary|if|catch|switch)_/.test(argument.type)) return undefined;
  if (name.role === "object" && !/^(identifier|string)$/.test(argument.type)) return undefined;
  return spellExpression({ node: argument, frame: frame.caller }, namer);
}

/** Whether a `comptime var` may get another value between a use of it and a later place. */
function isChanged({ source: { tokens }, first, text }: Node, place: Node): boolean {
  for (let token = first + 1; token < place.first; token++) {
    if (!tokens.is(token, text) || tokens.is(token - 1, ".")) continue;
    if (/^(?![=!<>]=$).*=$/.test(tokens.slice(token + 1))) return true;
  }
  return false;
}

function isTiedToPlace(node: Node): boolean {
  // An argument need not be the optional that its parameter is.
  const unwraps =
    node.type === "payload" || node.type === "null_coercion_expression" || node.preceding === "orelse";
  return unwraps || isContainer(node) || /^@(This|import|src)$/.test(node.text);
}
