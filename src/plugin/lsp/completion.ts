/** Completes names that are not imported yet. Each item brings its import along. */
import { setTimeout } from "node:timers/promises";
import { type Addition, ImportPlanner } from "../../analyzer/imports/add/add";
import { prefixAt } from "../../analyzer/imports/add/prefix";
import { unlessRefused } from "../../analyzer/refusal";
import { decode } from "../../analyzer/syntax/bytes";
import { isFilePath } from "../../analyzer/syntax/import-path";
import { findCompletions } from "../../workspace/auto-import/completion";
import { NameTables } from "../../workspace/auto-import/name-tables";
import type { Request } from "../request";
import { asking, type Call, call, resultOf, running } from "../wire/calls";
import { isEditable } from "../wire/facts";
import type { Callback } from "../wire/signatures";
import { ACCEPTED, type Accepted, insertionsOf } from "./accepted-item";
import { fromPosition, type Question } from "./protocol";

/** How long an answer waits for the project to be read. Menus hold back other servers' items meanwhile. */
const PATIENCE_MS = 100;
const GROUP = "zigtidy.completion";
const ItemKind = { Module: 9, Reference: 18 } as const;
const PLAIN_TEXT = 1;

export async function completion(
  request: Request,
  { params, encoding }: Question,
): Promise<object | undefined> {
  const { session } = request;
  if (!session.options.completion || !isEditable(request.buffer) || !params.position) return undefined;
  const source = request.source();
  const prefix = prefixAt(source.tokens, ...fromPosition(source.tokens, params.position, encoding));
  if (!prefix) return { isIncomplete: false, items: [] };
  const planner = new ImportPlanner(source, request.importOptions());

  const late = setTimeout(PATIENCE_MS, undefined, { ref: false });
  const zig = session.workspaces.zigFor(request);
  await Promise.race([zig.settled, late]);
  const workspace = session.workspaces.open(request);
  if (workspace.zig) await Promise.race([workspace.model.stdNames(workspace.zig.stdFolder).done, late]);
  const { table, isCurrent } = await session.state(NameTables).get(source, workspace, late);
  const { offers, isIncomplete } = await findCompletions(source, prefix, workspace, table);
  return {
    isIncomplete: isIncomplete || !isCurrent || (!workspace.zig && !zig.fault),
    items: offers.map((offer, index) => itemOf(offer, index, planner, request.buffer.id)),
  };
}

/** Sets or clears a buffer's autocommands. Neovim's own menu does not always run an item's command, so we do. */
export function completionListeners(buffer: number, isOn: boolean): Call[] {
  const on = (event: string, callback: Callback): Call =>
    call("api.nvim_create_autocmd", event, { group: GROUP, buffer, callback });
  const item = resultOf(call("api.nvim_get_vvar", "completed_item"));
  const command = resultOf(call("tbl_get", item, "user_data", "nvim", "lsp", "completion_item", "command"));
  const listeners = [
    on("InsertEnter", asking("prepareCompletion", {}, buffer)),
    on("CompleteDone", running([call("zigtidy.request.ask", "itemAccepted", command, buffer)])),
  ];
  return [
    call("api.nvim_create_augroup", GROUP, { clear: false }),
    call("api.nvim_clear_autocmds", { group: GROUP, buffer }),
    ...(isOn ? listeners : []),
  ];
}

/** Insert mode has begun, and the first key will follow. */
export async function prepareCompletion(request: Request): Promise<void> {
  const { session } = request;
  await request.answer();
  const source = isEditable(request.buffer) && unlessRefused(() => request.source(), undefined);
  if (source) await session.state(NameTables).renew(source, await session.workspaces.openWithStd(request));
}

/** It has no range of its own, and its edits only insert whole lines, so that it deletes nothing however old it is. */
function itemOf(offer: Addition, index: number, planner: ImportPlanner, buffer: number): object {
  const insertions = insertionsOf(planner.plan([offer]));
  const accepted: Accepted = { ...offer, insertions, buffer };
  return {
    label: offer.name,
    labelDetails: { description: decode(originOf(offer)) },
    detail: decode(planner.preview(offer)),
    kind: offer.route.chain.length === 0 ? ItemKind.Module : ItemKind.Reference,
    sortText: String(index).padStart(3, "0"),
    insertTextFormat: PLAIN_TEXT,
    additionalTextEdits: insertions.map(({ row, lines }) => {
      const start = { line: row, character: 0 };
      return { range: { start, end: start }, newText: decode(`${lines.join("\n")}\n`) };
    }),
    command: { title: "Import", command: ACCEPTED, arguments: [accepted] },
  };
}

/** `std.mem` for `Allocator`, and `lexer.zig: Token` for `Tag`. */
function originOf({ name, route: { path, chain } }: Addition): string {
  const parents = chain.at(-1) === name ? chain.slice(0, -1) : chain;
  return parents.length === 0 ? path : `${path}${isFilePath(path) ? ": " : "."}${parents.join(".")}`;
}
