import { MAX_USE_LOOKUPS } from "../../limits";
import { evaluate } from "../../resolve/evaluate";
import { type Importer, optionsOf } from "../../resolve/model";
import { resolve } from "../../resolve/resolve";
import { startRun } from "../../resolve/run";
import { decode } from "../../syntax/bytes";
import { AT } from "../../syntax/characters";
import { importedPath, isFilePath } from "../../syntax/import-path";
import { isKeyword, unquote } from "../../syntax/literals";
import { containerKind, cutMembers } from "../../syntax/members";
import { isCloser, isOpener, Kind } from "../../syntax/scan";
import type { Source } from "../../syntax/source";
import type { Tokens } from "../../syntax/tokens";
import { fileImports, type Import } from "../recognize";

/** A token that has the name of an import. Whether a `member` one refers to it takes the resolver to tell. */
export interface Mention {
  token: number;
  kind: "use" | "member";
}

/** Where each of some names is used. Words that declare something else, such as a field or label, are left out. */
export function findMentions(source: Source, names: Set<string>): Map<string, Mention[]> {
  const { tokens } = source;
  const mentions = new Map([...names].map((name): [string, Mention[]] => [name, []]));
  // Most words are passed over by their first character and length, without being cut out.
  const outlineOf = (first: number, length: number): number => first + ((length & 63) << 8);
  const outlines = new Uint8Array(64 << 8);
  for (const name of names) outlines[outlineOf(name.charCodeAt(0), name.length)] = 1;
  const declared = new Map<number | undefined, Set<number | undefined>>();
  const declares = (token: number, opener: number | undefined): boolean => {
    const known = declared.get(opener) ?? new Set(namesDeclaredIn(source, opener));
    declared.set(opener, known);
    return known.has(token);
  };

  const openers: number[] = [];
  for (let token = 0; token < tokens.count; token++) {
    const kind = tokens.kind(token);
    if (kind === Kind.Word) {
      const start = tokens.start(token);
      const first = tokens.text.charCodeAt(start);
      if (first !== AT && !outlines[outlineOf(first, tokens.end(token) - start)]) continue;
      const found = mentions.get(tokens.name(token));
      if (!found || isLabel(tokens, token)) continue;
      // A name that is declared has neither a dot before it nor one after it.
      const isMember = tokens.kind(token - 1) === Kind.Dot;
      if (isMember || tokens.kind(token + 1) === Kind.Dot || !declares(token, openers.at(-1)))
        found.push({ token, kind: isMember ? "member" : "use" });
    } else if (isOpener(kind)) {
      openers.push(token);
    } else if (isCloser(kind)) {
      while (openers.length > 0 && tokens.partner(openers.at(-1) ?? 0) <= token) openers.pop();
    } else if (kind === Kind.Builtin && reflects(tokens, token)) {
      mentions.get(reflectedName(tokens, token) ?? "")?.push({ token, kind: "use" });
    }
  }
  return mentions;
}

/** Makes the test of whether an `x.name` or `.name` may be the file's own declaration. It says yes when in doubt. */
export function reachTest(source: Source, importer: Importer): (token: number, declared: Import) => boolean {
  let packages: Set<string> | undefined;
  let canNameItself: boolean | undefined;
  let lookups = 0;
  return (token, declared) => {
    if (isFieldOrError(source.tokens, token)) return false;
    const node = ++lookups <= MAX_USE_LOOKUPS ? source.nodeAt(token) : undefined;
    const found = node?.type === "identifier" ? resolve(node, startRun(source, importer))?.node : undefined;
    if (!found) {
      // A package cannot lead back here.
      canNameItself ??= namesItself(source);
      packages ??= new Set(
        [...fileImports(source.tokens, false).values()]
          .filter(({ path }) => path !== "root" && !isFilePath(path))
          .map(({ name }) => name),
      );
      return canNameItself && !packages.has(source.tokens.name(startOfChain(source.tokens, token)));
    }
    const { member } = found;
    if (!member || member.kind === "field") return false;
    // Another file's private declaration is out of reach, so that file must be this one by another path.
    return found.source === source ? member.keyword === declared.keyword : !member.isPub;
  };
}

/** Whether an `@field` or `@hasDecl` with a computed name may be given this file, and so reach any name in it. */
export function mayReflectOnItself(source: Source, importer: Importer): boolean {
  const { tokens } = source;
  if (!namesItself(source)) return false;
  let lookups = 0;
  for (let token = 0; token < tokens.count; token++) {
    if (tokens.kind(token) !== Kind.Builtin || !reflects(tokens, token)) continue;
    if (reflectedName(tokens, token) !== undefined) continue;
    if (++lookups > MAX_USE_LOOKUPS) return true;
    const object = source.nodeAt(token).parent?.childOfType("arguments")?.children[0];
    const { type, denotes } = evaluate(object, startRun(source, importer));
    // Through a value, `@field` reaches only fields.
    if (!denotes && type.kind !== "unknown") continue;
    const types = optionsOf(denotes ?? type);
    if (types.some((one) => one.kind === "unknown" || (one.kind === "container" && one.node === source.root)))
      return true;
  }
  return false;
}

/** The `a` of `a.b.c`, from any of its names; or the dot before them, if the chain starts at no name. */
export function startOfChain(tokens: Tokens, name: number): number {
  let first = name;
  while (tokens.kind(first - 1) === Kind.Dot) {
    if (tokens.kind(first - 2) !== Kind.Word || isKeyword(tokens.slice(first - 2))) return first - 1;
    first -= 2;
  }
  return first;
}

/** The names that the file, a container, an error set or a parameter list gives to its parts. */
function namesDeclaredIn(source: Source, opener: number | undefined): (number | undefined)[] {
  const { tokens } = source;
  if (opener === undefined) return source.members().map(({ name }) => name);
  if (tokens.kind(opener) === Kind.OpenBracket) return [];
  const isBrace = tokens.kind(opener) === Kind.OpenBrace;
  if (isBrace && containerKind(tokens, opener)) return cutMembers(tokens, opener).map(({ name }) => name);
  const isErrorSet = isBrace && tokens.is(opener - 1, "error");
  if (!isErrorSet && (isBrace || !(tokens.is(opener - 1, "fn") || tokens.is(opener - 2, "fn")))) return [];
  const names: number[] = [];
  for (let token = opener + 1; token < tokens.partner(opener); token = tokens.after(token)) {
    if (isErrorSet || tokens.kind(token + 1) === Kind.Colon) names.push(token);
  }
  return names;
}

/** `error.name`, or the `.name = ` of an initialiser. */
function isFieldOrError(tokens: Tokens, name: number): boolean {
  const before = tokens.kind(name - 2);
  const startsItem = before === Kind.OpenBrace || before === Kind.Comma;
  return tokens.is(name - 2, "error") || (startsItem && tokens.kind(name + 1) === Kind.Equals);
}

function isLabel(tokens: Tokens, token: number): boolean {
  if (tokens.kind(token - 1) === Kind.Colon) return /^(break|continue)$/.test(tokens.slice(token - 2));
  return tokens.kind(token + 1) === Kind.Colon && /^(\{|while|for|inline)$/.test(tokens.slice(token + 2));
}

function reflects(tokens: Tokens, builtin: number): boolean {
  return tokens.is(builtin, "@field") || tokens.is(builtin, "@hasDecl");
}

/** The name given to an `@field` or `@hasDecl`, unless it is computed. */
function reflectedName(tokens: Tokens, builtin: number): string | undefined {
  const close = tokens.partner(builtin + 1);
  let comma = builtin + 2;
  while (comma < close && tokens.kind(comma) !== Kind.Comma) comma = tokens.after(comma);
  const isPlain =
    tokens.kind(comma + 1) === Kind.String && (comma + 2 === close || tokens.kind(comma + 2) === Kind.Comma);
  return isPlain ? unquote(tokens.slice(comma + 1)) : undefined;
}

/** Whether the file can name its own type: by `@This()` outside any container, or by importing itself. */
function namesItself({ tokens, path }: Source): boolean {
  let endOfContainer = -1;
  for (let token = 0; token < tokens.count; token++) {
    const kind = tokens.kind(token);
    if (kind === Kind.OpenBrace && token > endOfContainer && containerKind(tokens, token))
      endOfContainer = tokens.partner(token);
    if (kind !== Kind.Builtin) continue;
    const imported = tokens.is(token, "@import") ? importedPath(tokens, token) : undefined;
    const isOwnName =
      imported !== undefined && path.split(/[/\\]/).at(-1) === decode(imported).split("/").at(-1);
    if (isOwnName || imported === "root" || (token > endOfContainer && tokens.is(token, "@This")))
      return true;
  }
  return false;
}
