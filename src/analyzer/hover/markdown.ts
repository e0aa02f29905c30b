import { decode } from "../syntax/bytes";
import type { Hover } from "./hover";

const SHORT_CODE = 8;

/**
 * The float's lines: docs, code, figures, where it is declared and for which target. The code is the last
 * fenced block. `place` is empty for what has no declaration.
 */
export function toMarkdown({ docs, code, target }: Hover, place: string, figures?: string): string[] {
  const paragraphs = [
    ...docs.map((lines) => closeFences(lines.map(decode))),
    fenced(code.map((line) => decode(line.text))),
  ];
  // The figures go above a long declaration, as under it they would be out of sight.
  if (figures) paragraphs.splice(paragraphs.length - Number(code.length > SHORT_CODE), 0, [figures]);
  const isNews = target && !figures?.includes(target);
  const footer = [place && codeSpan(place), isNews && `on ${target}`].filter(Boolean).join(" ");
  if (footer) paragraphs.push([footer]);
  const lines = paragraphs.flatMap((paragraph, index) => (index > 0 ? ["", ...paragraph] : paragraph));
  return lines.map((line) => line.replace(/[\0\r\n]/g, " "));
}

/** Zig code as a block of Markdown. */
export function fenced(code: string[]): string[] {
  const fence = ticksAround(code.join("\n"), 3);
  return [`${fence}zig`, ...code, fence];
}

/** More backticks than any run in the text, so that none can end the code. */
function ticksAround(text: string, least: number): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

function codeSpan(text: string): string {
  const ticks = ticksAround(text, 1);
  return ticks.length > 1 ? `${ticks} ${text} ${ticks}` : `${ticks}${text}${ticks}`;
}

/** A fence that a doc comment leaves open would swallow the declaration. */
function closeFences(lines: string[]): string[] {
  let open: string | undefined;
  for (const line of lines) {
    const [, fence, rest] = /^ {0,3}(`{3,}(?!.*`)|~{3,})(.*)/.exec(line) ?? [];
    if (!open) open = fence;
    else if (fence?.startsWith(open) && !rest?.trim()) open = undefined;
  }
  return open ? [...lines, open] : lines;
}
