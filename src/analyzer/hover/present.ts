import type { HoverOptions } from "../../options/options";
import { declarationValue } from "../resolve/declarations";
import { describeType } from "../resolve/display/describe";
import { evaluateType } from "../resolve/evaluate";
import { type Declaration, declared, pointee } from "../resolve/model";
import { aside } from "../resolve/run";
import { enclosingContainer, nameOf } from "../resolve/scope";
import { isContainer, type Node } from "../syntax/node";
import { presentContainer, presentMembers } from "./containers";
import { listErrors } from "./errors";
import { Excerpt, type Line, plain } from "./excerpt";
import { extra } from "./extra";
import { presentFunction } from "./functions";
import { unwrittenNumber } from "./tags";

/** Values whose type is plain to see. */
const SELF_EVIDENT = /^(integer|character|float|boolean|string|multiline_string|struct_initializer)$/;

/** The code that shows a declaration. `call` is the hovered call of it, if any. */
export function present(declaration: Declaration, options: HoverOptions, call?: Declaration): Line[] {
  const { node } = declaration;
  if (isContainer(node)) return presentContainer(declaration, options);
  switch (node.type) {
    case "function_declaration":
      return presentFunction(declaration, options, call);
    case "variable_declaration":
      return presentVariable(declaration, options);
    case "identifier":
      return node.parent?.type === "payload"
        ? presentCapture(declaration, options)
        : plain([presentError(node)]);
    case "assignment_expression":
      return plain(presentLiteralField(declaration, options));
    default: {
      const isTag = node.type === "container_field" && !node.child("type");
      return plain(isTag ? presentTag(declaration, options) : presentWritten(declaration, options));
    }
  }
}

function presentVariable(declaration: Declaration, options: HoverOptions): Line[] {
  const { node, frame } = declaration;
  const value = node.child("value");
  if (value && isContainer(value)) return presentContainer({ node: value, frame }, options, node.first);
  if (value?.type === "error_set_declaration") {
    const excerpt = new Excerpt(node.source.tokens, options);
    const [opening, ...rest] = excerpt.errors(value.children.map(({ text }) => text));
    return [{ text: excerpt.quote(node.first, value.first).join(" ") + opening?.text }, ...rest];
  }

  const lines = presentWritten(declaration, options);
  const [{ denotes }] = aside(frame, () => declarationValue(declaration));
  if (denotes) {
    const members = extra(frame, () => presentMembers(declarationValue(declaration).denotes, lines, options));
    return [...plain(lines), ...(members ?? [])];
  }
  if (node.child("type") || SELF_EVIDENT.test(value?.type ?? "")) return plain(lines);

  const inferred = typeOf(declaration);
  if (!inferred) return [...plain(lines), ...presentNameless(declaration, options)];
  const name = nameOf(node);
  if (name && lines[0]) {
    const start = node.source.tokens.slice(node.first, name.first);
    if (lines[0].startsWith(start)) lines[0] = `${start}: ${inferred}${lines[0].slice(start.length)}`;
  }
  return plain(lines);
}

/** A variable, field, parameter or label as it is written, with its type's generic parameters filled in. */
function presentWritten(declaration: Declaration, options: HoverOptions): string[] {
  const { node, frame } = declaration;
  const { tokens } = node.source;
  const excerpt = new Excerpt(tokens, options);
  const last = node.last - Number(/^[;,]$/.test(tokens.slice(node.last)));
  const lines = excerpt.quote(node.first, last, excerpt.equalsOf(node.first, last), 1);

  const written = node.child("type");
  const actual = written && frame.callee && lines.length === 1 ? typeOf(declaration) : undefined;
  return actual && actual !== written?.text ? [`${lines[0]} // ${actual}`] : lines;
}

function presentTag(declaration: Declaration, options: HoverOptions): string[] {
  const { node, frame } = declaration;
  const container = declared(enclosingContainer(node), frame);
  const lines = presentWritten(declaration, options);
  const number = node.member && unwrittenNumber(node.member, container);
  if (number !== undefined) lines.push(`${lines.pop()} ${node.child("value") ? "//" : "="} ${number}`);
  const owner = extra(frame, () => describeType(evaluateType(container.node, frame))) ?? "";
  return lines.with(0, `${/^@(?!")|\{/.test(owner) ? "" : owner}.${lines[0]}`);
}

/** The `.x = 1` of an anonymous struct or a .zon file. */
function presentLiteralField(declaration: Declaration, options: HoverOptions): string[] {
  const lines = presentWritten(declaration, options);
  const [name, type] = [nameOf(declaration.node)?.text, typeOf(declaration)];
  const start = `.${name}`;
  return type && lines[0]?.startsWith(start)
    ? lines.with(0, `${name}: ${type}${lines[0].slice(start.length)}`)
    : lines;
}

function presentCapture(declaration: Declaration, options: HoverOptions): Line[] {
  const { node, frame } = declaration;
  const type = typeOf(declaration);
  const head = [type ? `${node.text}: ${type}` : node.text];
  const errors = extra(frame, () =>
    listErrors(declarationValue(declaration).type, head, options.max_members),
  );
  return [...plain([...head, ...(errors ?? [])]), ...(type ? [] : presentNameless(declaration, options))];
}

/** The fields of a value whose type has no name, as a function's `struct { … }` result has none. */
function presentNameless(declaration: Declaration, options: HoverOptions): Line[] {
  const fields = extra(declaration.frame, () => {
    const type = pointee(declarationValue(declaration).type);
    return type.kind === "container" ? presentMembers(type, [], options) : undefined;
  });
  return fields ?? [];
}

function presentError({ parent, text }: Node): string {
  const holder =
    parent?.type === "error_set_declaration" && parent.role === "value" ? parent.parent : undefined;
  const set = holder && nameOf(holder);
  return set ? `error.${text} // in ${set.text}` : `error.${text}`;
}

function typeOf(declaration: Declaration): string | undefined {
  return extra(declaration.frame, () => describeType(declarationValue(declaration).type));
}
