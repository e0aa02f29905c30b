import { addImports, previewImport } from "../../analyzer/imports/add/add";
import type { Route } from "../../analyzer/imports/add/exports";
import { findClash, nameAt } from "../../analyzer/imports/add/missing";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { completeNames } from "../../workspace/auto-import/argument-completion";
import { findCandidates } from "../../workspace/auto-import/candidates";
import { Notice, type Request } from "../request";
import { ask, asking, call } from "../wire/calls";
import { isEditable } from "../wire/facts";
import { applyEdit } from "./edit/apply";

const MAX_COMPLETIONS = 500;
const COMPLETION_WAIT_MS = 1500;

/** The ways to declare a name, the best first. The name holds a byte per character. */
interface Offer {
  name: string;
  routes: Route[];
  isClear: boolean;
}

/** Searches without blocking, and asks the user unless one match is clear. */
export async function addImportCommand(request: Request, { argument }: { argument?: string }): Promise<void> {
  request.requireEditable();
  await request.session.workspaces.waitForStd(request);
  const [row, column] = request.view.cursor;
  const offer = await findImport(request, [row - 1, column], argument?.trim());
  const { id } = request.buffer;
  await request.answer();
  // Either way the edit is planned in a new request, for the text as it is by then.
  if (offer.isClear) {
    await request.run([ask("addChosenImport", { ...offer, index: 1 }, id)]);
    return;
  }
  const labels = offer.routes.map((route) => decode(previewImport(request.source(), offer.name, route)));
  const how = { prompt: `Import ${decode(offer.name)}`, kind: "zigtidy" };
  await request.run([call("ui.select", labels, how, asking("addChosenImport", offer, id))]);
}

/** `index` counts from 1, and is missing if the user chose nothing. */
export async function addChosenImport(
  request: Request,
  { name, routes, index }: Offer & { index?: number },
): Promise<void> {
  const route = routes[(index ?? 0) - 1];
  if (route && isEditable(request.buffer))
    await applyEdit(request, addImports(request.source(), [{ name, route }], request.importOptions()));
}

/** The name at a position, if adding its import would change the buffer. Throws if not. */
export async function importableName(
  request: Request,
  position: [number, number],
): Promise<string | undefined> {
  const { name, routes } = await findImport(request, position);
  const plan =
    routes[0] && addImports(request.source(), [{ name, route: routes[0] }], request.importOptions());
  return plan?.length ? decode(name) : undefined;
}

export async function completeImport(request: Request, lead: string): Promise<string[]> {
  if (!isEditable(request.buffer)) return [];
  const { workspaces, options } = request.session;
  const workspace = await workspaces.openWithStd(request);
  const waitMs = Math.min(COMPLETION_WAIT_MS, options.timeout_ms * 0.7);
  const names = await completeNames(request.source(), encode(lead), workspace, waitMs);
  return names.slice(0, MAX_COMPLETIONS).map(decode);
}

async function findImport(request: Request, [row, column]: [number, number], given?: string): Promise<Offer> {
  const source = request.source();
  const wanted = given
    ? { name: encode(given.replace(/^@"(.*)"$/, "$1")), isDeclared: false }
    : nameAt(source, row, column);
  if (!wanted) throw new Notice("no name under the cursor");
  const { name } = wanted;
  const clash = wanted.isDeclared ? "is already declared" : findClash(source, name);
  if (clash) throw new Notice(`${decode(name)} ${clash}`);

  const workspace = await request.session.workspaces.openWithStd(request);
  const { routes, isClear, hasMisfit } = await findCandidates(source, name, workspace);
  if (routes.length === 0)
    throw new Notice(
      `nothing named ${decode(name)} ${hasMisfit ? "fits its uses in this file" : "was found"}`,
    );
  return { name, routes, isClear };
}
