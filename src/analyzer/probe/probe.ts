import { builtinCallOf } from "../hover/hover";
import {
  enclosingContainer,
  enclosingFunction,
  isGeneric,
  lookUp,
  nameOf,
  parametersOf,
} from "../resolve/scope";
import type { Node } from "../syntax/node";
import type { Source } from "../syntax/source";
import { Appendix } from "./appendix";
import { pathTo } from "./containers";
import { restateInitialized, restateOwner } from "./expected";
import { insertAfter } from "./in-place";
import { LIBRARY_NAME } from "./library";
import type { Question } from "./question";
import { Restater } from "./restate";
import { orElse, type Unstatable } from "./unstatable";

/** A question, as code that makes the compiler print the answer. */
export interface Probe {
  source: Source;
  /** The source's text, perhaps with statements put in. Its lines keep their numbers. */
  text: string;
  /** What goes after it. */
  appendix: string;
}

type Subject = (restater: Restater) => string;

/** The ways to ask a question, the quickest first. One that cannot be written gives its reason. */
export function probesFor(question: Question): (Probe | Unstatable)[] {
  const { hovered, declaration } = question;
  const isLocal = !declaration.member && /^(variable_declaration|identifier)$/.test(declaration.type);
  const inPlaces = isLocal && declaration.source === hovered.source ? [() => inPlace(question)] : [];
  const byType = isLocal && isInGeneric(declaration) ? byResolvedType(question) : [];
  return [...restatings(question), ...inPlaces, ...byType].map((way) =>
    orElse<Probe | Unstatable>(way, (refusal) => refusal),
  );
}

/** The name of the hovered field or tag. The type asked about is then its container. */
export function fieldOf({ declaration, hovered }: Question): string | undefined {
  if (declaration.type === "field_expression") return hovered.name;
  return declaration.type === "container_field" ? nameOf(declaration)?.name : undefined;
}

export function isAligned({ declaration }: Question): boolean {
  return declaration.type === "variable_declaration" && !!declaration.childOfType("byte_alignment");
}

function restatings(question: Question): (() => Probe)[] {
  const { hovered, declaration, call } = question;
  const here = (subject: Subject, value?: Subject) => () => ask(question, hovered.source, subject, value);
  const expression = (node: Node) => here((restater) => restater.expression(node));
  const isField = fieldOf(question) !== undefined;
  const container = enclosingContainer(declaration);
  const whereDeclared = () =>
    ask(question, declaration.source, (restater) =>
      isField ? restater.container(container) : restater.declaration(declaration),
    );

  const access = hovered.role === "member" ? hovered.parent : undefined;
  const object = access?.child("object");
  if (call) return [expression(call)];
  const list = hovered.type === "anonymous_struct_initializer" ? hovered.children[0] : undefined;
  if (list)
    return [
      here((restater) => restateInitialized(list, restater)),
      ...(declaration.member ? [whereDeclared] : []),
    ];
  if (access && object) return [expression(isField ? object : access)];
  if (access === declaration) return [here((restater) => restateOwner(declaration, restater))];
  // For `.name` alone in a generic, only the code around it tells the instance.
  if (access && !pathTo(container, ({ parent }) => (parent ? undefined : "file")))
    return [
      here((restater) => restateOwner(access, restater) + (isField ? "" : `.${hovered.text}`)),
      whereDeclared,
    ];
  // An aligned variable is asked about where it is declared, as an alias of it would lose the alignment.
  if (access || isField || isAligned(question)) return [whereDeclared];
  const builtin = builtinCallOf(hovered);
  // The string of `@hasDecl` names a declaration that the call does not give.
  if (builtin) return [/^@(This|import|field)\b/.test(builtin.text) ? expression(builtin) : whereDeclared];

  const own =
    hovered.role === "name" ? hovered.parent : hovered.parent?.type === "payload" ? hovered : undefined;
  const named = own ?? lookUp(hovered.name, hovered) ?? declaration;
  // A local's written type is enough, and its value may not be one that can be restated.
  const written = named.member ? undefined : named.child("type");
  const whole: Subject = (restater) => restater.declaration(named);
  if (!written || written.text === "type" || written.text === "anytype") return [here(whole)];
  return [here((restater) => restater.place("*const ", restater.expression(written)), whole)];
}

function isInGeneric(local: Node): boolean {
  const owner = enclosingFunction(local);
  return !!owner && parametersOf(owner).some(isGeneric);
}

/** A generic function is only compiled for a call, but a local of a plain type is the same in every call. */
function byResolvedType(question: Question): (() => Probe)[] {
  const { hovered, resolved } = question;
  const { type } = resolved;
  if (type.kind === "primitive" && /^([iuf]\d+|[iu]size|c_\w+|bool)$/.test(type.name))
    return [() => ask(question, hovered.source, (restater) => restater.place("*const ", type.name))];
  if (type.kind !== "container" || type.frame.callee) return [];
  return [
    () =>
      ask(question, type.node.source, (restater) => restater.place("*const ", restater.container(type.node))),
  ];
}

function ask(question: Question, source: Source, subject: Subject, value = subject): Probe {
  const appendix = new Appendix(source);
  const restater = new Restater(appendix);
  appendix.run(report(question, subject(restater), appendix.library));
  if (question.wantsValue) {
    orElse(
      () => appendix.run(`${appendix.library}.value(@TypeOf(.{${value(restater)}}));`),
      () => undefined,
    );
  }
  return { source, text: source.tokens.text, appendix: appendix.text };
}

function inPlace(question: Question): Probe {
  const { declaration, wantsValue } = question;
  const { source } = declaration;
  const appendix = new Appendix(source);
  const name = nameOf(declaration)?.text ?? "";
  // Not by the appendix's name for it: the text must be valid alone, for error recovery.
  const library = `@import("${LIBRARY_NAME}")`;
  const value = wantsValue ? `${library}.value(@TypeOf(.{${name}}));` : "";
  const text = insertAfter(declaration, `comptime { ${value} ${report(question, name, library)} }`, appendix);
  return { source, text, appendix: appendix.text };
}

function report(question: Question, subject: string, library: string): string {
  const pointer = isAligned(question) ? `@compileLog("zigtidy pointer", @TypeOf(&${subject})); ` : "";
  const isOwner = fieldOf(question) !== undefined;
  return `${pointer}${library}.report(@TypeOf(.{${subject}}), ${isOwner}, ${question.wantsErrors});`;
}
