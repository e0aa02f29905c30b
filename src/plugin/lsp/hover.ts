/** Hover and definition for Neovim's own K, gd and CTRL-]. */
import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { nameOf } from "../../analyzer/resolve/scope";
import { withFigures } from "../hover/figures";
import { codeBlocks, countDocs } from "../hover/float/blocks";
import { fit } from "../hover/float/fit";
import { type Found, lookUp } from "../hover/look-up";
import type { Request } from "../request";
import { call, Level, say } from "../wire/calls";
import { Observer } from "../wire/editor";
import { fromPosition, type Question, toPosition } from "./protocol";

/** The most rows that plugins which draw hovers are known to give one. */
const MAX_ROWS = 20;
/** A border, and padding. */
const FRAME = 4;

export async function hover(
  request: Request,
  question: Question,
  late: Promise<undefined>,
): Promise<object | undefined> {
  const found = await lookUpUnlessServed(request, question, late);
  if (!found) return undefined;
  const lines = (await Promise.race([withFigures(request, found), late])) ?? found.lines;
  const shown = await withDeclarationInView(request, lines, countDocs(found.lines));
  return { contents: { kind: "markdown", value: shown.join("\n") } };
}

export async function definition(
  request: Request,
  question: Question,
  late: Promise<undefined>,
): Promise<object | undefined> {
  const found = await lookUpUnlessServed(request, question, late);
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
): Promise<Found | undefined> {
  const [isServed] = await new Observer(request).run([
    call<boolean>("zigtidy.lsp.is_served", request.buffer.id, method),
  ]);
  if (isServed || !params.position) return undefined;
  const position = fromPosition(request.source().tokens, params.position, encoding);
  const first = await Promise.race([lookUp(request, position), late]);
  const { found, obstacle } = (first?.later && (await Promise.race([first.later(), late]))) ?? first ?? {};
  if (!found && obstacle) await request.run([say(obstacle, Level.Info)]);
  return found;
}

/** This float is not ours to fold, so docs that would hide the declaration go on under it. */
async function withDeclarationInView(request: Request, lines: string[], docCount: number): Promise<string[]> {
  const [row, height, width] = await new Observer(request).run([
    call<number>("fn.winline"),
    call<number>("fn.winheight", 0),
    call<number>("fn.winwidth", 0),
  ]);
  const rows = Math.min(Math.max(row - 1, height - row) - FRAME, MAX_ROWS - FRAME);
  const { cut } = fit(lines, docCount, { columns: width - FRAME, above: 0, below: rows, fences: "shown" });
  if (!cut) return lines;
  const first = codeBlocks(lines).find(({ open, close }) => open < cut[0] && cut[0] <= close)?.open ?? cut[0];
  return [
    ...lines.slice(0, first),
    "… continued below",
    ...lines.slice(cut[1] + 1),
    "",
    ...lines.slice(first, cut[1] + 1),
  ];
}
