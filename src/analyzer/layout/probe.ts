import { builtinCallOf } from "../hover/hover";
import { enclosingContainer, lookUp, nameOf } from "../resolve/scope";
import type { Source } from "../syntax/source";
import { Appendix } from "./appendix";
import { restateOwner } from "./expected";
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

/** The ways to ask a question, the quickest first. For a way that is closed, the reason. */
export function probesFor(question: Question): (Probe | Unstatable)[] {
  const { hovered, declaration } = question;
  const isLocal = !declaration.member && /^(variable_declaration|identifier)$/.test(declaration.type);
  const ways = [restated, ...(isLocal && declaration.source === hovered.source ? [inPlace] : [])];
  return ways.map((way) =>
    orElse<Probe | Unstatable>(
      () => way(question),
      (refusal) => refusal,
    ),
  );
}

/** The name of the hovered field or tag. The type asked about is then its container. */
export function fieldOf({ declaration }: Question): string | undefined {
  return declaration.type === "container_field" ? nameOf(declaration)?.name : undefined;
}

export function isAligned({ declaration }: Question): boolean {
  return declaration.type === "variable_declaration" && !!declaration.childOfType("byte_alignment");
}

function restated(question: Question): Probe {
  const { hovered, declaration, call } = question;
  const access = hovered.role === "member" ? hovered.parent : undefined;
  const here = (subject: (restater: Restater) => string) => ask(question, hovered.source, subject);
  const there = (subject: (restater: Restater) => string) => ask(question, declaration.source, subject);
  const object = access?.child("object");
  const isField = declaration.type === "container_field";
  if (call) return here((restater) => restater.expression(call));
  if (access && object) return here((restater) => restater.expression(isField ? object : access));

  const declared = (restater: Restater): string =>
    isField ? restater.container(enclosingContainer(declaration)) : restater.declaration(declaration);
  // `.name` alone is asked about where it is declared, unless that is in a generic.
  if (access) {
    const suffix = isField ? "" : `.${hovered.text}`;
    return orElse(
      () => there(declared),
      () => here((restater) => restateOwner(access, restater) + suffix),
    );
  }
  // An alias is a copy, which is not aligned like what the float shows.
  if (isField || isAligned(question)) return there(declared);
  const builtin = builtinCallOf(hovered);
  // The string of `@hasDecl` names a declaration that the call does not give.
  if (builtin)
    return /^@(This|import|field)\b/.test(builtin.text)
      ? here((restater) => restater.expression(builtin))
      : there(declared);

  const own =
    hovered.role === "name" ? hovered.parent : hovered.parent?.type === "payload" ? hovered : undefined;
  const named = own ?? lookUp(hovered.name, hovered) ?? declaration;
  // A local's written type is enough, and its value may be beyond restating.
  const written = named.member ? undefined : named.child("type");
  const whole = (restater: Restater): string => restater.declaration(named);
  if (!written || written.text === "type" || written.text === "anytype") return here(whole);
  return ask(
    question,
    hovered.source,
    (restater) => restater.place("*const ", restater.expression(written)),
    whole,
  );
}

function ask(
  question: Question,
  source: Source,
  subject: (restater: Restater) => string,
  value = subject,
): Probe {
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
  // Not by the appendix's name for it: the text must be valid alone, to be mended.
  const library = `@import("${LIBRARY_NAME}")`;
  const value = wantsValue ? `${library}.value(@TypeOf(.{${name}}));` : "";
  const text = insertAfter(declaration, `comptime { ${value} ${report(question, name, library)} }`, appendix);
  return { source, text, appendix: appendix.text };
}

function report(question: Question, subject: string, library: string): string {
  const pointer = isAligned(question) ? `@compileLog("zigtidy pointer", @TypeOf(&${subject})); ` : "";
  const isOwner = question.declaration.type === "container_field";
  return `${pointer}${library}.report(@TypeOf(.{${subject}}), ${isOwner}, ${question.wantsErrors});`;
}
