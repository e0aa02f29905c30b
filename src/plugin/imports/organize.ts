import { isAbsolute } from "node:path";
import { organizeImports } from "../../analyzer/imports/organize/organize";
import { realPath } from "../../workspace/files/disk";
import { isSkippedOnSave } from "../../workspace/project/exclusions";
import type { Request } from "../request";
import { isEditable } from "../wire/facts";
import { applyEdit } from "./edit/apply";

export function organizeCommand(request: Request): Promise<boolean> {
  request.requireEditable();
  return organize(request);
}

/** Gives whether the buffer changed. */
export async function organize(request: Request): Promise<boolean> {
  return isEditable(request.buffer) && applyEdit(request, planOrganizing(request));
}

interface Write {
  /** Where the buffer is about to be written. */
  file: string;
  /** Whether there are changes to redo. */
  isUndone: boolean;
}

export async function save(request: Request, { file, isUndone }: Write): Promise<void> {
  const { buffer } = request;
  // A name such as fugitive://… is no file.
  const isOwnFile = isAbsolute(buffer.path) && realPath(file) === realPath(buffer.path);
  // An edit now would bury what there is to redo and, with autosave, take back each undo.
  if (!isEditable(buffer) || !isOwnFile || isUndone) return;
  if (isSkippedOnSave(buffer.path, request.texts.get(buffer.path) ?? "")) return;
  await applyEdit(request, planOrganizing(request), { marksWholeBuffer: true });
}

export function planOrganizing(request: Request) {
  return organizeImports(request.source(), request.importOptions());
}
