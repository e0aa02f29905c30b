import { enclosingContainer, nameOf } from "../resolve/scope";
import type { Node } from "../syntax/node";

interface Token {
  text: string;
  offset: number;
  /** For a bracket that opens, what is inside it. */
  inner: Token[];
}

/** A comment, a string or character, a directive with its continued lines, a word, or any other character. */
const TOKEN =
  /\/\*.*?(?:\*\/|$)|\/\/[^\n]*|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|#(?:\\\r?\n|\/\*.*?(?:\*\/|$)|[^\n])*|\w+|\S/gs;
const TAG_KEYWORD = /^(struct|union|enum)$/;
const WORD = /^\w/;

/**
 * Where a C header declares something, by the name that translate-c gives it: a function, macro, typedef,
 * enumerator, variable, or `struct_tag`. With `field`, that field of the struct or union. Rows and columns
 * count from 0. The preprocessor is not run, so there is no answer for a name that is declared twice.
 */
export function findCDeclaration(
  text: string,
  name: string,
  field?: string,
): { row: number; column: number } | undefined {
  const { code, directives } = scan(text);
  const definition = new RegExp(`^#\\s*define\\s+(?=${name.replace(/\W/g, "\\$&")}\\b)`);
  const macros = directives.flatMap(({ text, offset }) => {
    const lead = definition.exec(text)?.[0];
    return lead ? [offset + lead.length] : [];
  });
  const declared = [...declarators(code, name, macros.length > 0), ...tagsAndEnumerators(code, name)];
  const found =
    field === undefined
      ? declared.map(({ token }) => token.offset)
      : declared
          .flatMap(({ body }) => declarators(body?.inner ?? [], field, false))
          .map(({ token }) => token.offset);
  // A header may also define a declared name as a macro, which translate-c then leaves out.
  const [offset, ...others] = found.length > 0 || field !== undefined ? found : macros;
  if (offset === undefined || others.length > 0) return undefined;
  const before = text.slice(0, offset);
  return { row: before.split("\n").length - 1, column: offset - before.lastIndexOf("\n") - 1 };
}

/** What to pass to `findCDeclaration` for a declaration in translate-c's output. */
export function cNameOf(declaration: Node): { name: string; field?: string } | undefined {
  const isField = declaration.type === "container_field";
  const owner = isField ? enclosingContainer(declaration).parent : declaration;
  const name = owner?.member && nameOf(owner)?.name;
  return name ? { name, field: isField ? nameOf(declaration)?.name : undefined } : undefined;
}

interface Found {
  token: Token;
  /** The braces of the struct or union that it names. */
  body?: Token;
}

/** The text as a tree by its brackets, without those of `extern "C" { … }`. */
function scan(text: string): { code: Token[]; directives: Token[] } {
  const [code, directives]: [Token[], Token[]] = [[], []];
  const open: Token[][] = [];
  let siblings = code;
  for (const { 0: word, index } of text.matchAll(TOKEN)) {
    const token: Token = { text: word, offset: index, inner: [] };
    if (word.startsWith("#")) directives.push(token);
    else if (/^[)\]}]$/.test(word)) siblings = open.pop() ?? code;
    else if (!/^\/[/*]/.test(word) && !(word === "{" && siblings.at(-1)?.text === '"C"')) {
      siblings.push(token);
      if (!/^[([{]$/.test(word)) continue;
      open.push(siblings);
      siblings = token.inner;
    }
  }
  return { code, directives };
}

/** The places in one scope where a name is declared, as in `int *name;`, `int name(…)` or `int (*name)(…)`. */
function declarators(scope: Token[], name: string, isMacro: boolean): Found[] {
  const found: Found[] = [];
  let body: Token | undefined;
  let isInValue = false;
  for (const [index, token] of scope.entries()) {
    const [before = "", after = ""] = [scope[index - 1]?.text, scope[index + 1]?.text];
    if (token.text === "{" || token.text === ";") body = token.text === "{" ? token : undefined;
    if (/^[=:,;]$/.test(token.text)) isInValue = token.text === "=" || token.text === ":";
    if (isInValue) continue;

    const last = token.inner.at(-1);
    const isWrapped = token.inner.length === 1 || token.inner.some(({ text }) => text === "*");
    if (token.text === "(" && last?.text === name && isWrapped && /^[([]$/.test(after))
      found.push({ token: last });
    if (token.text !== name || TAG_KEYWORD.test(before)) continue;
    // In `name (*pointer)(…)` it is the return type, and in `f(void) name(1)` an attribute.
    const isType = after === "(" && /^[([]$/.test(scope[index + 2]?.text ?? "");
    const followsType = WORD.test(before) || /^[*,{]$/.test(before) || (before === "(" && !isMacro);
    if (followsType && !isType && /^([([;,=:]|__attribute.*)$/.test(after)) found.push({ token, body });
  }
  return found;
}

/** The definitions of `struct_tag` and its kin, or of an enumerator. Both count inside a struct too. */
function tagsAndEnumerators(code: Token[], name: string): Found[] {
  const found: Found[] = [];
  const scopes = [code];
  for (const scope of scopes) {
    for (const [index, body] of scope.entries()) {
      if (body.text !== "{") continue;
      const head = scope.slice(Math.max(0, index - 4), index);
      const keyword = head.findLast(({ text }) => TAG_KEYWORD.test(text) || text === ";")?.text ?? ";";
      const tag = head.at(-1);
      const isFunction = tag?.text === "(" && !head.at(-2)?.text.startsWith("__attribute");
      if (keyword === ";" || isFunction) continue;
      if (tag && `${keyword}_${tag.text}` === name) found.push({ token: tag, body });
      if (keyword !== "enum") scopes.push(body.inner);
      else
        for (const [at, token] of body.inner.entries())
          if (token.text === name && (at === 0 || body.inner[at - 1]?.text === ",")) found.push({ token });
    }
  }
  return found;
}
