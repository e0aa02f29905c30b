import { inRows, LINE_WIDTH } from "../hover/errors";
import type { Line } from "../hover/excerpt";
import { describeType } from "../resolve/display/describe";
import type { Type } from "../resolve/model";
import { nameOf } from "../resolve/scope";
import { identifier } from "../syntax/literals";
import { isContainer } from "../syntax/node";
import type { Answer } from "./answer";
import { annotate } from "./figures";
import { fieldOf } from "./probe";
import { isSettled, type Question } from "./question";
import { cut, spellValue } from "./spelling";

/** How to show what the compiler said. */
export interface Style {
  /** Turns its name for a type into one for the hovered place. */
  spell(type: string): string;
  maxMembers: number;
}

const comment = (text: string): Line => ({ text: `// ${text}` });

/** A hover's code with what the compiler knows and the resolver did not. */
export function addAnswer(code: Line[], question: Question, answer: Answer, style: Style): Line[] {
  const { type, errors, layout } = answer;
  if (type === undefined) return code;
  if (!question.wantsFigures) return errors ? [...code, ...listErrors("inferred: ", errors, style)] : code;
  const field = fieldOf(question);
  if (field !== undefined && question.declaration.type === "field_expression")
    return withMember(code, field, answer, style);
  if (field !== undefined) return [...code, ...aboutField(code, field, question, answer, style)];

  const lines = answer.isType
    ? [...code, ...aboutType(code, type, question, answer, style)]
    : [...withType(code, type, question, answer, style), ...aboutValue(code, answer.value)];
  return layout ? annotate(lines, layout) : lines;
}

/** Completes `Made.name`, of which the resolver knew only that comptime makes the type. */
function withMember(code: Line[], field: string, { members, kind }: Answer, style: Style): Line[] {
  const member = members.get(field);
  if (member === undefined) return [...code, comment("no such member")];
  return [{ text: `${code[0]?.text}${kind === "enum" ? ` = ${member}` : `: ${style.spell(member)}`}` }];
}

function aboutField(code: Line[], field: string, question: Question, answer: Answer, style: Style): Line[] {
  const member = answer.members.get(field);
  if (member === undefined) return [];
  if (answer.kind === "enum") return aboutValue(code, member);
  const name = style.spell(member);
  return !isUnclear(question) || shows(code, name) ? [] : [comment(name)];
}

/** Whether the float cannot give a value's type, or gives it as written, which may be a helper such as `fd_t`. */
function isUnclear({ declaration, resolved }: Question): boolean {
  const isBasic = (type: Type): boolean =>
    "child" in type ? isBasic(type.child) : type.kind === "primitive";
  return !isSettled(resolved.type) || (!!declaration.child("type") && isBasic(resolved.type));
}

/** What a type is, where its declaration only computes it. */
function aboutType(code: Line[], type: string, question: Question, answer: Answer, style: Style): Line[] {
  const { denotes } = question.resolved;
  const value = question.declaration.child("value");
  const isKnown = denotes && isSettled(denotes);
  if (denotes?.kind === "container" || (value && isContainer(value))) return [];
  if (isKnown && (denotes.kind === "errorSet" || /\bfn\b/.test(type))) return [];
  if (answer.errors) return listErrors("= ", answer.errors, style);

  const name = style.spell(type);
  const isNews =
    !shows(code, name) && !name.endsWith("{ ... }") && name !== nameOf(question.declaration)?.text;
  const head = isNews ? [comment(`${question.call ? `${cut(question.call.text, 40)} ` : ""}= ${name}`)] : [];
  return listsFields(code) ? [] : [...head, ...listMembers(answer, style)];
}

/** Puts a value's type where the resolver's would be, or else under the declaration. */
function withType(code: Line[], type: string, question: Question, answer: Answer, style: Style): Line[] {
  const { declaration, resolved } = question;
  const [first, ...rest] = code;
  const own = nameOf(declaration);
  const value = declaration.child("value");
  if (
    !isUnclear(question) ||
    !first ||
    !own ||
    (value?.type === "struct_initializer" && !/^\[_/.test(value.text))
  )
    return code;

  const { errors } = answer;
  const set = Array.isArray(errors) ? `error{${errors.map(identifier).join(", ")}}` : errors;
  if (errors && set && set.length > LINE_WIDTH) return [...code, ...listErrors("", errors, style)];
  const name = set ?? style.spell(type);
  const members = name.endsWith("{ ... }") && !listsFields(code) ? listMembers(answer, style) : [];
  const start = declaration.source.tokens.slice(declaration.first, own.first);
  if (declaration.child("type") || !first.text.startsWith(start))
    return shows(code, name) ? code : [...code, comment(name), ...members];

  const vague = `${start}: ${describeType(resolved.type)}`;
  const end = first.text.slice((first.text.startsWith(vague) ? vague : start).length);
  if (end.startsWith(":")) return [...code, comment(name), ...members];
  return [{ ...first, text: `${start}: ${name}${end}` }, ...rest, ...members];
}

function aboutValue(code: Line[], printed: string | undefined): Line[] {
  const value = printed === undefined ? undefined : spellValue(printed);
  const isShown = code.some(({ text }) =>
    [`= ${value}`, `// ${value}`].some((end) => text.replace(/[,;]$/, "").endsWith(end)),
  );
  return value === undefined || isShown ? [] : [comment(`= ${value}`)];
}

function listMembers({ members, kind }: Answer, { spell, maxMembers }: Style): Line[] {
  if (members.size === 0) return [];
  const lines = [...members].slice(0, maxMembers).map(([field, what]): Line => {
    const name = /^\d+$/.test(field) ? "" : `${identifier(field)}: `;
    return { text: `    ${kind === "enum" ? `${identifier(field)} = ${what}` : name + spell(what)},`, field };
  });
  const more = members.size > maxMembers ? [{ text: `    // ... ${members.size - maxMembers} more` }] : [];
  return [{ text: "" }, { text: `${kind} {` }, ...lines, ...more, { text: "}" }];
}

function listErrors(label: string, errors: string[] | "anyerror", { maxMembers }: Style): Line[] {
  if (errors === "anyerror") return [comment(label + errors)];
  const names = errors.slice(0, maxMembers).map(identifier);
  if (errors.length > maxMembers) names.push(`... ${errors.length - maxMembers} more`);
  const whole = `${label}error{${names.join(", ")}}`;
  if (whole.length <= LINE_WIDTH) return [comment(whole)];
  return [`${label}error{`, ...inRows(names), "}"].map(comment);
}

function listsFields(code: Line[]): boolean {
  return code.some(({ field }) => field !== undefined);
}

/** Whether the code already gives this as a type or as the value. */
function shows(code: Line[], name: string): boolean {
  const squeeze = (text: string): string => `${text.replace(/\s+/g, "")};`;
  const wanted = name.replace(/\s+/g, "");
  return code.some(({ text }, row) => {
    const line = squeeze(text);
    const starts = row === 0 ? [":", "=", "//"] : ["//", "//="];
    return starts.some((start) =>
      [";", ",", "=", "align("].some((end) => line.includes(start + wanted + end)),
    );
  });
}
