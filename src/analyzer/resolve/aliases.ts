import { encode } from "../syntax/bytes";
import { quote } from "../syntax/literals";
import { isContainer, type Node } from "../syntax/node";
import { Kind } from "../syntax/scan";
import type { Tokens } from "../syntax/tokens";
import { findMember, memberValue } from "./access";
import { isTranslation } from "./c-import";
import { declarationValue } from "./declarations";
import { evaluate } from "./evaluate";
import { loadFile } from "./files";
import {
  type Container,
  type Declaration,
  type Frame,
  type Name,
  type Type,
  UNKNOWN,
  UNKNOWN_TYPE,
  type Value,
} from "./model";
import { localsAt, memberNamed, nameOf } from "./scope";
import { isSameType } from "./types/equality";

const SEPARATOR = /[/\\]/;

/** A constant in scope at the run's place that holds a type. One that repeats the type's name goes first. */
export function aliasAt(type: Type & { names?: Name[] }, frame: Frame): string | undefined {
  const { place, routes } = frame.run;
  const { source } = place;
  const words = new Set((type.names ?? []).map(({ node }) => nameOf(node)?.name));
  if (type.kind === "function") words.add(nameOf(type.node)?.name);
  if (type.kind === "container") {
    const { parent, source: file } = type.node;
    if (parent) words.add(nameOf(parent)?.name);
    else words.add(stemOf(encode(file.path))).add(routes.get(file)?.module);
    if (file === source) words.add("@This");
    if (isTranslation(file)) words.add("@cImport");
  }
  // Evaluating every constant would read every file that this one imports.
  const mayHold = (name: number | undefined, last: number): boolean =>
    name !== undefined && source.tokens.is(name - 1, "const") && words.has(lastWord(source.tokens, last));

  const candidates = localsAt(place).filter((node) => mayHold(nameOf(node)?.first, node.last));
  for (let outer: Node | undefined = place; outer; outer = outer.parent) {
    for (const member of isContainer(outer) ? source.members(outer) : [])
      if (mayHold(member.name, member.last)) candidates.push(source.tree(member, outer));
  }
  const root = rootOf(frame);
  const isRepeat = (node: Node): number =>
    Number(words.has(nameOf(node)?.name) && nameOf(node)?.name !== "Self");
  const found = candidates
    .sort((a, b) => isRepeat(b) - isRepeat(a))
    .find((node) => holds({ node, frame: root }, type));
  return found && nameOf(found)?.text;
}

/** The public aliases of a declaration: those beside it, and those of its name in the files that import its file. */
export function exportsOf(own: Declaration, type: Type): Declaration[] {
  const { routes } = own.frame.run;
  const { source, parent } = own.node;
  const name = parent ? nameOf(own.node)?.name : stemOf(encode(source.path));
  const found: Declaration[] = [];
  for (const member of parent && own.node.member?.isPub === false ? source.members(parent) : []) {
    if (!member.isPub || member.kind !== "const" || lastWord(source.tokens, member.last) !== name) continue;
    const declaration = { node: source.tree(member, parent), frame: own.frame };
    if (holds(declaration, type)) found.push(declaration);
  }
  for (let file = routes.get(source)?.from; file && name; file = routes.get(file)?.from) {
    const node = memberNamed(file.root, name, "declaration");
    const declaration = node?.member?.isPub ? { node, frame: rootOf(own.frame) } : undefined;
    if (declaration && holds(declaration, type)) found.push(declaration);
  }
  return found;
}

/** Most of std's files are exported under the names of their folders: Io/File.zig is `std.Io.File`. */
export function standardPath(file: Container): string | undefined {
  const { frame, node } = file;
  const std = loadFile(frame.run.place.source, "std", frame);
  const folder = std?.path.slice(0, -"std.zig".length);
  if (!std || !folder || std === node.source || !node.source.path.startsWith(folder)) return undefined;
  const names = node.source.path.slice(folder.length, -".zig".length).split(SEPARATOR);
  const start = evaluate(std.root, frame);
  const publicMember = (value: Value, name: string): Value =>
    findMember(value, name)?.node.member?.isPub ? memberValue(value, name) : UNKNOWN;
  const { denotes } = names.reduce(publicMember, start);
  if (denotes?.kind !== "container" || denotes.node !== node) return undefined;
  // The longest start of the path that has an alias makes for the shortest name.
  for (let length = names.length - 1; length >= 0; length--) {
    const outer = names.slice(0, length).reduce(memberValue, start).denotes;
    const alias = outer && aliasAt(outer, frame);
    if (alias !== undefined) return [alias, ...names.slice(length)].join(".");
  }
  return ['@import("std")', ...names].join(".");
}

/** The `@import` that gives a file at the run's place. Another module's inner files have none. */
export function importOf({ node, frame }: Container): string | undefined {
  const { place, routes } = frame.run;
  const module = routes.get(node.source)?.module;
  if (module !== undefined && loadFile(place.source, module, frame) === node.source)
    return `@import(${quote(module)})`;
  const [from, to] = [place.source.path.split(SEPARATOR), node.source.path.split(SEPARATOR)];
  if (module !== undefined || isTranslation(node.source)) return undefined;
  let shared = 0;
  while (shared < from.length - 1 && from[shared] === to[shared]) shared++;
  const path = [...from.slice(shared, -1).map(() => ".."), ...to.slice(shared)].join("/");
  return `@import(${quote(encode(path))})`;
}

function holds(declaration: Declaration, type: Type): boolean {
  const value = declarationValue(declaration);
  return isSameType(value.denotes ?? (type.kind === "function" ? value.type : UNKNOWN_TYPE), type);
}

/** What a declaration's value ends in: a name, `@This`, or the file or module that it imports. */
function lastWord(tokens: Tokens, semicolon: number): string {
  const last = semicolon - 1;
  if (tokens.kind(last) !== Kind.CloseParen) return tokens.name(last);
  const callee = tokens.name(tokens.partner(last) - 1);
  return callee === "@import" ? stemOf(tokens.slice(last - 1).slice(1, -1)) : callee;
}

function stemOf(path: string): string {
  return (path.split(SEPARATOR).at(-1) ?? "").replace(/\.zig$/, "");
}

function rootOf(frame: Frame): Frame {
  return frame.outer ? rootOf(frame.outer) : frame;
}
