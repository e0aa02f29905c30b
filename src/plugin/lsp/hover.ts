/** Hover and definition for Neovim's own K, gd and CTRL-]. */
import { existsSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { nameOf } from "../../analyzer/resolve/scope";
import { withFigures } from "../hover/figures";
import { countDocs } from "../hover/float/blocks";
import { measurePreview, type Text } from "../hover/float/preview";
import { lookUp, type Outcome } from "../hover/look-up";
import type { Request } from "../request";
import { call, Level, say } from "../wire/calls";
import { Observer } from "../wire/editor";
import { fromPosition, type Question, toPosition } from "./protocol";

/** How long the float is held back for sizes. Those that come later are put into it. */
const PATIENCE_MS = 100;

/** The last hover, and its fullest text while that is on the way. */
class LastHover {
  request?: Request;
  pending?: { place: string; text: Promise<Text | undefined> };
}

export async function hover(request: Request, question: Question, late: Promise<undefined>): Promise<void> {
  const last = request.session.state(LastHover);
  last.request = request;
  let outcome = await lookUpUnlessServed(request, question, late);
  // With nothing to show yet, there is no float to hold back.
  if (!outcome.found) outcome = await awaitLater(request, outcome, late);
  const first = textOf(outcome);
  if (!first) return;

  const fullest = fullestText(request, question, outcome);
  const preview = await measurePreview(request);
  const shown = (await Promise.race([fullest, setTimeout(PATIENCE_MS, undefined), late])) ?? first;
  const contents = { kind: "markdown", value: preview.layOut(shown).join("\n") };
  await request.answer({ result: { contents } });
  const text = await fullest;
  if (text && text !== shown && last.request === request) await preview.refill(text);
}

export async function definition(
  request: Request,
  question: Question,
  late: Promise<undefined>,
): Promise<object | undefined> {
  const { found } = await awaitLater(request, await lookUpUnlessServed(request, question, late), late);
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
    call<boolean>("zigtidy.lsp.is_served", request.buffer.id, method),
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

/** Asking the compiler anew would stop it, so a second K on a name waits for the first one's answer. */
function fullestText(request: Request, { params }: Question, first: Outcome): Promise<Text | undefined> {
  const last = request.session.state(LastHover);
  const place = JSON.stringify([request.buffer.id, request.buffer.tick, params.position]);
  if (last.pending?.place === place) return last.pending.text;
  const complete = async (): Promise<Text | undefined> => {
    let outcome = first;
    while (outcome.later) outcome = await outcome.later();
    const isWanted = outcome === first || last.pending?.place === place;
    const fuller = outcome.found && isWanted ? await withFigures(request, outcome.found) : undefined;
    return fuller || outcome !== first ? textOf(outcome, fuller) : undefined;
  };
  const text = complete().finally(() => {
    if (last.pending?.text === text) last.pending = undefined;
  });
  last.pending = { place, text };
  return text;
}

function textOf({ found }: Outcome, fuller?: string[]): Text | undefined {
  return found && { lines: fuller ?? found.lines, docCount: countDocs(found.lines) };
}
