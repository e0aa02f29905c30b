import { isKeyword, isPrimitiveType, isPrimitiveValue } from "../../src/analyzer/syntax/literals";
import { Kind } from "../../src/analyzer/syntax/scan";
import { random } from "../support/random";

/** Values that spell their own type out. */
const PLAIN =
  /^(integer|character|float|boolean|string|multiline_string|struct_initializer|\w+_declaration)$/;

/**
 * Seeded samples of the names and builtins in some sources, and of their computed locals. Keywords,
 * primitives and `_` are no names.
 */
export function samplePlaces(sources, size, seed = 1) {
  const [names, variables] = [[], []];
  for (const source of sources) {
    const { tokens } = source;
    for (let token = 0; token < tokens.count; token++) {
      if (!isName(tokens, token)) continue;
      names.push({ source, token });
      if (/^(const|var)$/.test(tokens.slice(token - 1)) && tokens.is(token + 1, "="))
        variables.push({ source, token });
    }
  }
  const draw = (all, count, fits) => {
    const drawn = [];
    for (const one of random(seed).shuffle(all))
      if (drawn.length < count && fits(one)) drawn.push(placeOf(one));
    return drawn.sort((a, b) => a.path.localeCompare(b.path) || a.position[0] - b.position[0]);
  };
  return { names: draw(names, size, () => true), locals: draw(variables, size / 3, isComputedLocal) };
}

function isName(tokens, token) {
  if (tokens.kind(token) !== Kind.Word) return tokens.kind(token) === Kind.Builtin;
  const word = tokens.slice(token);
  return word !== "_" && !isKeyword(word) && !isPrimitiveType(word) && !isPrimitiveValue(word);
}

/** A local with no written type. One that is named like a type, or imports a file, is left out. */
function isComputedLocal({ source, token }) {
  const name = source.nodeAt(token);
  const value = name.parent?.member ? undefined : name.parent?.child("value");
  return !!value && !PLAIN.test(value.type) && !/^[A-Z]/.test(name.text) && !value.text.startsWith("@import");
}

function placeOf({ source: { tokens, path }, token }) {
  const row = tokens.row(token);
  const position = [row, tokens.start(token) - tokens.lineStart(row)];
  return { path, position, word: tokens.slice(token), line: tokens.line(row).trim() };
}
