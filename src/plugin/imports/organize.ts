import { isAbsolute, normalize } from "node:path";
import { organizeImports } from "../../analyzer/imports/organize/organize";
import { placeAdded } from "../../analyzer/imports/organize/place-added";
import type { Plan } from "../../analyzer/imports/plan";
import { Refusal } from "../../analyzer/refusal";
import { realPath } from "../../workspace/files/disk";
import { isSkippedOnSave } from "../../workspace/project/exclusions";
import type { Request } from "../request";
import { isEditable } from "../wire/facts";
import { applyEdit } from "./edit/apply";
import { savedText, wouldFightUndo } from "./history";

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
  /** For `organize_on_save = "added"`. */
  onlyAdded?: boolean;
}

export async function save(request: Request, { file, onlyAdded }: Write): Promise<void> {
  const { buffer } = request;
  // A name such as fugitive://… is no file. On Windows, an event names a new file with other slashes.
  const isOwnFile = isAbsolute(buffer.path) && realPath(normalize(file)) === realPath(normalize(buffer.path));
  if (!isEditable(buffer) || !isOwnFile) return;
  if (isSkippedOnSave(buffer.path, request.texts.get(buffer.path) ?? "")) return;
  let plan: Plan;
  try {
    plan = onlyAdded
      ? placeAdded(request.source(), savedText(request), request.importOptions())
      : planOrganizing(request);
  } catch (error) {
    // The half-typed states that an undo passes through are no news.
    if (error instanceof Refusal && (await wouldFightUndo(request))) return;
    throw error;
  }
  if (plan.length > 0 && !(await wouldFightUndo(request)))
    await applyEdit(request, plan, { marksWholeBuffer: true });
}

export function planOrganizing(request: Request): Plan {
  return organizeImports(request.source(), request.importOptions());
}
