import { addImport, previewImport } from "../../analyzer/imports/add/add";
import type { Route } from "../../analyzer/imports/add/exports";
import { findClash, nameAt } from "../../analyzer/imports/add/missing";
import { findMisplaced, organizeImports } from "../../analyzer/imports/organize/organize";
import type { Plan } from "../../analyzer/imports/plan";
import type { Import } from "../../analyzer/imports/recognize";
import { findUnused, removeUnused as planRemoval } from "../../analyzer/imports/remove/unused";
import { firstToken } from "../../analyzer/imports/runs";
import { Refusal, unlessRefused } from "../../analyzer/refusal";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { checkSyntax } from "../../analyzer/syntax/errors";
import type { Source } from "../../analyzer/syntax/source";
import { completeNames, findCandidates } from "../../workspace/names/candidates";
import { giveWay } from "../../workspace/turns";
import type { BufferRequest, PositionRequest, Session } from "../session";

const MAX_COMPLETIONS = 500;
const COMPLETION_WAIT_MS = 1500;

export function organize(session: Session, { buffer }: BufferRequest): Plan {
  return organizeImports(session.source(buffer), session.importOptions(buffer));
}

export function removeUnused(session: Session, request: BufferRequest): Promise<Plan> {
  const options = session.importOptions(request.buffer);
  return session.withStd(request, (source, workspace) => planRemoval(source, options, workspace));
}

/** The ways to declare a name, by default the one at the position; or a message that says why there are none. */
export async function findImport(session: Session, request: PositionRequest & { name?: string }) {
  const [source, workspace] = [session.source(request.buffer), session.workspace(request)];
  const given = request.name && encode(request.name.replace(/^@"(.*)"$/, "$1"));
  const wanted = given ? { name: given, isDeclared: false } : nameAt(source, request.row, request.column);
  if (!wanted) return { message: "no name under the cursor" };
  const { name } = wanted;
  const clash = wanted.isDeclared ? "is already declared" : findClash(source, name);
  if (clash) return { message: `${decode(name)} ${clash}` };

  await session.zig.soon;
  const { routes, isClear } = await findCandidates(
    source,
    name,
    workspace.withZig(session.zig.environment),
    session.names,
  );
  if (routes.length === 0) return { message: `nothing named ${decode(name)} was found` };
  const choices = routes.map((route) => ({ name, route, label: decode(previewImport(source, name, route)) }));
  return { name: decode(name), choices, isClear };
}

export function add(
  session: Session,
  { buffer, name, route }: BufferRequest & { name: string; route: Route },
): Plan {
  const plan = addImport(session.source(buffer), name, route, session.importOptions(buffer));
  return plan.map((hunk) => ({
    ...hunk,
    lines: hunk.lines.map((line) => (typeof line === "string" ? decode(line) : line)),
  }));
}

export async function complete(
  session: Session,
  request: BufferRequest & { lead: string },
): Promise<string[]> {
  const [source, workspace] = [session.source(request.buffer), session.workspace(request)];
  await session.zig.soon;
  const waitMs = Math.min(COMPLETION_WAIT_MS, session.options.timeout_ms * 0.7);
  const names = await completeNames(
    source,
    encode(request.lead),
    workspace.withZig(session.zig.environment),
    session.names,
    waitMs,
  );
  return names.slice(0, MAX_COMPLETIONS).map(decode);
}

/** None for text that is refused: half-typed code is no news. */
export async function diagnostics(session: Session, request: BufferRequest) {
  const wanted = session.options.diagnostics;
  const { source, misplaced, unused } = await session.withStd(request, (source, workspace) => {
    const find = (isWanted: boolean, work: () => Import[]): Import[] =>
      isWanted ? unlessRefused(work, []) : [];
    const options = () => session.importOptions(request.buffer);
    const misplaced = find(wanted.order, () => findMisplaced(source, options()));
    return { source, misplaced, unused: find(wanted.unused, () => findUnused(source, options(), workspace)) };
  });
  const isSure = unused.length > 0 && (await quietly(() => isValid(source), false));
  return [
    ...misplaced.map((found) => diagnostic(source, found, "order", "is out of order")),
    ...(isSure ? unused : []).map((found) => diagnostic(source, found, "unused", "is unused")),
  ];
}

/** Parses the whole file, in turns, so that a save need not wait for it. */
async function isValid(source: Source): Promise<true> {
  for (const _ of checkSyntax(source)) await giveWay();
  return true;
}

/** The code actions that would change something. `character` counts UTF-16 units, as LSP does. */
export async function actions(
  session: Session,
  request: BufferRequest & { row: number; character: number; only?: string[] },
) {
  const { tokens } = session.source(request.buffer);
  const column = encode(decode(tokens.line(request.row)).slice(0, request.character)).length;
  const isWanted = (kind: string): boolean =>
    request.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? true;
  const changes = async (plan: () => Plan | Promise<Plan>): Promise<boolean> =>
    (await quietly(plan, [])).length > 0;

  const [missing, canOrganize, canRemove] = await Promise.all([
    isWanted("quickfix") && findImport(session, { ...request, column }),
    isWanted("source.organizeImports") && changes(() => organize(session, request)),
    isWanted("source.removeUnusedImports") && changes(() => removeUnused(session, request)),
  ]);
  const choice = missing ? missing.choices?.[0] : undefined;
  const canAdd = missing && choice && (await changes(() => add(session, { ...request, ...choice })));
  return [
    canAdd && { title: `Import ${missing.name}`, kind: "quickfix", run: "add", name: missing.name },
    canOrganize && { title: "Organize imports", kind: "source.organizeImports", run: "organize" },
    canRemove && { title: "Remove unused imports", kind: "source.removeUnusedImports", run: "remove_unused" },
  ].filter(Boolean);
}

async function quietly<T>(work: () => T | Promise<T>, fallback: T): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Refusal) return fallback;
    throw error;
  }
}

/** In the shape that `vim.diagnostic` takes. */
function diagnostic({ tokens }: Source, found: Import, code: string, complaint: string) {
  const first = firstToken(found);
  const [lnum, end_lnum] = [tokens.row(first), tokens.row(found.last)];
  const [col, end_col] = [
    tokens.start(first) - tokens.lineStart(lnum),
    tokens.end(found.last) - tokens.lineStart(end_lnum),
  ];
  return { lnum, col, end_lnum, end_col, code, message: `${decode(found.name)} ${complaint}` };
}
