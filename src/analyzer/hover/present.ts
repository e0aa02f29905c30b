import type { HoverOptions } from "../../options/options";
import { returnedType } from "../resolve/calls";
import { declarationValue } from "../resolve/declarations";
import { describeType } from "../resolve/describe";
import { evaluateType } from "../resolve/evaluate";
import type { Declaration, Frame, Type } from "../resolve/model";
import { enclosingContainer, nameOf } from "../resolve/scope";
import { isContainer, type Node } from "../syntax/node";
import { Excerpt, type Line } from "./excerpt";

/** Values whose type is plain to see. */
const SELF_EVIDENT = /^(integer|character|float|boolean|string|multiline_string|struct_initializer)$/;

const plain = (texts: string[]): Line[] => texts.map((text) => ({ text }));

/** The code that shows a declaration. */
export function present(declaration: Declaration, options: HoverOptions): Line[] {
  const { node, frame } = declaration;
  if (isContainer(node)) return presentContainer(node, options);
  switch (node.type) {
    case "function_declaration":
      return presentFunction(node, frame, options);
    case "variable_declaration":
      return presentVariable(declaration, options);
    case "identifier":
      return plain([presentName(declaration)]);
    default:
      return plain(presentWritten(declaration, options));
  }
}

/** A container's head and fields. `first` is where its declaration starts. */
function presentContainer(node: Node, options: HoverOptions, first = node.first): Line[] {
  const excerpt = new Excerpt(node.source.tokens, options);
  const brace = node.parent && node.source.braceOf(node);
  const head = brace === undefined ? ["struct"] : excerpt.quote(first, brace - 1);
  const [opening, ...rest] = excerpt.body(brace);
  return [...plain(opening ? head.with(-1, `${head.at(-1)} {`) : head), ...rest];
}

/** What to add under a declaration whose type is spelled out elsewhere. */
function presentFields(type: Type | undefined, options: HoverOptions): Line[] {
  const lines = type?.kind === "container" ? presentContainer(type.node, options) : [];
  return lines.length > 1 ? [{ text: "" }, ...lines] : [];
}

function presentFunction(node: Node, frame: Frame, options: HoverOptions): Line[] {
  const signature = node.member ? new Excerpt(node.source.tokens, options).head(node.member) : [];
  const made = node.child("type")?.text === "type" ? returnedType(node, frame) : undefined;
  return [...plain(signature), ...presentFields(made, options)];
}

function presentVariable(declaration: Declaration, options: HoverOptions): Line[] {
  const { node } = declaration;
  const value = node.child("value");
  if (value && isContainer(value)) return presentContainer(value, options, node.first);
  if (value?.type === "error_set_declaration") {
    const excerpt = new Excerpt(node.source.tokens, options);
    const [opening, ...rest] = excerpt.errors(value.children.map(({ text }) => text));
    return [{ text: excerpt.quote(node.first, value.first).join(" ") + opening?.text }, ...rest];
  }

  const { type, denotes } = declarationValue(declaration);
  const isEvident = denotes || node.child("type") || SELF_EVIDENT.test(value?.type ?? "");
  const inferred = isEvident ? undefined : describeType(type);
  const lines = presentWritten(declaration, options);
  const name = nameOf(node);
  if (inferred && name && lines[0]) {
    const start = node.source.tokens.slice(node.first, name.first);
    if (lines[0].startsWith(start)) lines[0] = `${start}: ${inferred}${lines[0].slice(start.length)}`;
  }
  return [...plain(lines), ...presentFields(denotes, options)];
}

/** A variable, field, parameter or label as it is written, with its type's generic parameters filled in. */
function presentWritten(declaration: Declaration, options: HoverOptions): string[] {
  const { node, frame } = declaration;
  const { tokens } = node.source;
  const excerpt = new Excerpt(tokens, options);
  const last = node.last - Number(/^[;,]$/.test(tokens.slice(node.last)));
  const lines = excerpt.quote(node.first, last, excerpt.equalsOf(node.first, last), 1);

  const container = enclosingContainer(node);
  const written = node.child("type");
  if (node.type === "container_field" && !written) {
    const owner = describeType(evaluateType(container, frame)) ?? "";
    return lines.with(0, `${owner.includes("{") ? "" : owner}.${lines[0]}`);
  }
  const actual = written && frame.callee ? describeType(declarationValue(declaration).type) : undefined;
  return actual && actual !== written?.text && lines.length === 1 ? [`${lines[0]} // ${actual}`] : lines;
}

/** A capture or an error. */
function presentName(declaration: Declaration): string {
  const { node } = declaration;
  if (node.parent?.type === "payload") {
    const type = describeType(declarationValue(declaration).type);
    return type ? `${node.text}: ${type}` : node.text;
  }
  const set = node.parent?.role === "value" && node.parent.parent ? nameOf(node.parent.parent) : undefined;
  return set ? `error.${node.text} // in ${set.text}` : `error.${node.text}`;
}
