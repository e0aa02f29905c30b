import { knownOf } from "../resolve/content";
import { declarationValue } from "../resolve/declarations";
import { describeType } from "../resolve/display/describe";
import type { Declaration } from "../resolve/model";
import { nameOf } from "../resolve/scope";
import { integerValue, unquote } from "../syntax/literals";
import { descendants, type Node } from "../syntax/node";
import { type Line, plain } from "./excerpt";
import { extra } from "./extra";

/** The default that translate-c gives every field. */
const ZERO = / = (@import\("std"\)\.mem\.zeroes\(.*\)|0|null|false)(?=,?( \/\/.*)?$)/;

/** The code of a declaration in translate-c's output, closer to how its header has it. */
export function presentTranslated(declaration: Declaration, code: Line[]): Line[] {
  const { node } = declaration;
  if (node.type === "function_declaration")
    return code.map((line) => ({ ...line, text: line.text.replace(/\barg_(?=\w+:)/g, "") }));
  if (failureOf(node) !== undefined) return plain([`pub const ${nameOf(node)?.text}`]);
  const isField = ({ text }: Line): boolean => node.type === "container_field" || text.startsWith(" ");
  return (
    presentNumber(declaration) ??
    code.map((line) => (isField(line) ? { ...line, text: line.text.replace(ZERO, "") } : line))
  );
}

/** Paragraphs on what translate-c could not make of a declaration. */
export function translationNotes(node: Node): string[][] {
  const failure = failureOf(node)?.replace(/^unable to translate( [\w ]+)?: /, "");
  if (failure !== undefined) return [[`translate-c could not translate this: ${failure}`]];
  const { tokens } = node.source;
  const comments = tokens.text.slice(tokens.end(node.first - 1), tokens.start(node.first));
  const reason = /warning: \w+ demoted to opaque type - (.*)/.exec(comments)?.[1];
  return reason && node.child("value")?.type === "opaque_declaration"
    ? [[`translate-c could not translate its fields: ${reason}`]]
    : [];
}

function failureOf(node: Node): string | undefined {
  const message = /^@compileError\((".*")\)$/.exec(node.child("value")?.text ?? "")?.[1];
  return message && unquote(message);
}

/** `pub const SIZE: c_int = 3`, for `pub const SIZE = @as(c_int, 3)`. */
function presentNumber(declaration: Declaration): Line[] | undefined {
  const { node, frame } = declaration;
  const written =
    node.type === "variable_declaration" && !node.child("type") ? node.child("value") : undefined;
  if (!written || written.type === "character") return undefined;
  const start = `pub const ${nameOf(node)?.text}`;
  const [, floatType, float] = /^@as\((\w+), (\d*\.\d\S*)\)$/.exec(written.text) ?? [];
  if (float) return plain([`${start}: ${floatType} = ${float}`]);

  return extra(frame, () => {
    const value = declarationValue(declaration);
    const number = knownOf(value);
    if (typeof number !== "bigint") return undefined;
    const type = describeType(value.type);
    // A number that the header writes in hexadecimal stays so.
    const [only, ...others] = [...descendants(written)].filter((part) => part.type === "integer");
    const text = only && others.length === 0 && integerValue(only.text) === number ? only.text : `${number}`;
    return plain([
      `${start}${type ? `: ${type}` : ""} = ${text}`,
      ...(text === `${number}` ? [] : [`// = ${number}`]),
    ]);
  });
}
