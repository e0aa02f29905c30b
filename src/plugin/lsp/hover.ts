/** Hover and definition for Neovim's own K, gd and CTRL-]. */
import { existsSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { nameOf } from "../../analyzer/resolve/scope";
import { withFigures } from "../hover/figures";
import { countDocs } from "../hover/float/blocks";
import { measurePreview, type Preview, type Text } from "../hover/float/preview";
import { NOTHING } from "../hover/hover";
import { lookUp, type Outcome } from "../hover/look-up";
import type { Request } from "../request";
import { call, Level, say } from "../wire/calls";
import { Observer } from "../wire/editor";
import { fromPosition, type Question, toPosition } from "./protocol";

/** How long the float is held back for sizes. Those that come later are put into it. */
const PATIENCE_MS = 100;

/** A hover whose text is still getting better. */
interface Progress {
  place: string;
  text: Text;
  done?: Promise<void>;
  /** Once it is open. */
  preview?: Preview;
}

class LastHover {
  progress?: Progress;
}

export async function hover(request: Request, question: Question, late: Promise<undefined>): Promise<void> {
  const last = request.session.state(LastHover);
  const place = JSON.stringify([request.buffer.id, request.buffer.tick, question.params.position]);
  // Asking the compiler anew would stop it, so a second K on a name waits for the first one's answer.
  if (last.progress?.place !== place) last.progress = undefined;
  let outcome = await lookUpUnlessServed(request, question, late);
  // With nothing to show yet, there is no float to hold back.
  if (!textOf(outcome)) outcome = await awaitLater(request, outcome, late);
  const first = textOf(outcome);
  if (!first) return;

  const preview = await measurePreview(request);
  const progress: Progress = last.progress?.place === place ? last.progress : { place, text: first };
  last.progress = progress;
  progress.done ??= improve(request, outcome, progress).finally(() => {
    if (last.progress === progress) last.progress = undefined;
  });
  await Promise.race([progress.done, setTimeout(PATIENCE_MS), late]);
  const shown = progress.text;
  await request.answer({
    result: { contents: { kind: "markdown", value: preview.layOut(shown).join("\n") } },
  });
  progress.preview = preview;
  if (progress.text !== shown) await preview.refill(progress.text);
  await progress.done;
}

export async function definition(
  request: Request,
  question: Question,
  late: Promise<undefined>,
): Promise<object | undefined> {
  const { found } = await awaitLater(request, await lookUpUnlessServed(request, question, late), late);
  if (found?.column !== undefined) return location(found.path, { line: found.row, character: found.column });
  const node = found?.hover.declaration?.node;
  // `builtin` is in no file.
  if (!found || !node || !(request.texts.has(found.path) || existsSync(found.path))) return undefined;
  if (found.workspace.generated.has(node.source.path))
    return location(found.path, { line: found.row, character: 0 });
  const { tokens } = node.source;
  const name = node.parent && (nameOf(node) ?? node).first;
  const offset = name === undefined ? tokens.lineStart(found.row) : tokens.start(name);
  return location(found.path, toPosition(tokens, offset, question.encoding));
}

/** In a list: Neovim 0.10's tagfunc reads a bare one as UTF-16, whatever the client's encoding. */
function location(path: string, start: ReturnType<typeof toPosition>): object {
  return [{ uri: pathToFileURL(path).href, range: { start, end: start } }];
}

async function lookUpUnlessServed(
  request: Request,
  { method, params, encoding }: Question,
  late: Promise<undefined>,
): Promise<Outcome> {
  const [isServed] = await new Observer(request).run([
    call("zigtidy.lsp.is_served", request.buffer.id, method),
  ]);
  if (isServed || !params.position) return {};
  const position = fromPosition(request.source().tokens, params.position, encoding);
  return (await Promise.race([lookUp(request, position), late])) ?? {};
}

/** The outcome as it stands when it is `late`. If nothing is found, the user is told of any obstacle. */
async function awaitLater(request: Request, first: Outcome, late: Promise<undefined>): Promise<Outcome> {
  const outcome = (first.later && (await Promise.race([first.later(), late]))) ?? first;
  if (!outcome.found && outcome.obstacle) await request.run([say(outcome.obstacle, Level.Info)]);
  return outcome;
}

/** Takes in what `zig` adds, until another place is hovered. */
async function improve(request: Request, first: Outcome, progress: Progress): Promise<void> {
  const isCurrent = (): boolean => request.session.state(LastHover).progress === progress;
  const show = async (text: Text): Promise<void> => {
    progress.text = text;
    if (isCurrent()) await progress.preview?.refill(text);
  };
  let outcome = first;
  while (outcome.later && isCurrent()) {
    outcome = await outcome.later();
    await show(textOf(outcome) ?? { lines: [outcome.obstacle ?? NOTHING], docCount: 0 });
  }
  if (!outcome.found || !isCurrent()) return;
  const showLines = (lines: string[]) => show({ ...progress.text, lines });
  const fuller = await withFigures(
    request,
    outcome.found,
    (lines) => void showLines(lines).catch(console.error),
  );
  if (fuller) await showLines(fuller);
}

function textOf({ found, notice }: Outcome): Text | undefined {
  const lines = found?.lines ?? notice;
  return lines && { lines, docCount: countDocs(lines) };
}
