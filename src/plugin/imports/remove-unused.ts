import type { Plan } from "../../analyzer/imports/plan";
import { removeUnused } from "../../analyzer/imports/remove/unused";
import { Notice, type Request } from "../request";
import { applyEdit } from "./edit/apply";

export async function removeUnusedCommand(request: Request): Promise<void> {
  request.requireEditable();
  if (!(await applyEdit(request, await planRemoval(request)))) throw new Notice("no unused imports");
}

export function planRemoval(request: Request): Promise<Plan> {
  const options = request.importOptions();
  return request.session.workspaces.withStd(request, (source, workspace) =>
    removeUnused(source, options, workspace),
  );
}
