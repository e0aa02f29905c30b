import type { Answer } from "./answer";
import { summarize } from "./figures";
import { fieldOf } from "./probe";
import type { Question } from "./question";
import { cut } from "./spelling";

const MAX_REASON_LENGTH = 64;
const SIZELESS: Record<string, string> = {
  opaque: "an opaque type has no size",
  noreturn: "noreturn has no size",
};

/** Whether asking another way could not give more. */
export function isEnough(
  { wantsFigures }: Question,
  { layout, isComptimeOnly, kind = "", errors }: Answer,
): boolean {
  if (!wantsFigures) return errors !== undefined;
  return !!layout || !!isComptimeOnly || kind === "fn" || kind in SIZELESS;
}

/** Code that only tests call may use what std gives only to tests. */
export function needsTestBuild(question: Question, answer: Answer): boolean {
  return !isEnough(question, answer) && answer.faults.some(({ message }) => message.endsWith("not testing"));
}

/** A tag that std derives from a field is shown as that field, whose size is not the tag's. */
export function isAboutSomethingElse({ declaration }: Question, { kind }: Answer): boolean {
  return (
    kind === "enum" &&
    declaration.type === "container_field" &&
    declaration.parent?.type !== "enum_declaration"
  );
}

/** The float's one line from the compiler: the figures and what they assume, or why there are none. */
export function verdictOn(question: Question, answer: Answer, assumed: string[]): string | undefined {
  const assumptions = `(${[answer.target, ...assumed].join(", ")})`;
  if (!isEnough(question, answer))
    return shortReason(question, answer.faults[0]?.message ?? "this build does not compile that code");
  if (!question.wantsFigures) return `errors inferred by the compiler ${assumptions}`;
  if (answer.kind === "fn") return undefined;
  if (answer.isComptimeOnly) return `no figures: it exists only at comptime ${assumptions}`;
  const figures = summarize(answer, fieldOf(question));
  if (figures) return `${figures} ${assumptions}`;
  const isHuge = answer.layout && !Number.isSafeInteger(answer.layout.size);
  return shortReason(
    question,
    SIZELESS[answer.kind ?? ""] ?? (isHuge ? "the type is too large" : "the field takes no room"),
  );
}

export function shortReason({ wantsFigures }: Question, reason: string): string {
  const missing = missingModule(reason);
  const text = missing === undefined ? reason : `it needs "${missing}", which was not found`;
  return `${wantsFigures ? "no figures" : "errors not inferred"}: ${cut(text, MAX_REASON_LENGTH)}`;
}

/** The module that one of the compiler's errors says is missing. */
export function missingModule(message: string): string | undefined {
  return /^no (?:module|package) named ['"]\(?(.*?)\)?['"] available/.exec(message)?.[1];
}
