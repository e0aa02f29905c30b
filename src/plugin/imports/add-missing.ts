import { type Addition, addImports } from "../../analyzer/imports/add/add";
import { decode } from "../../analyzer/syntax/bytes";
import { findMissingImports, type Obstacle } from "../../workspace/auto-import/missing-imports";
import { Notice, type Request } from "../request";
import { applyEdit } from "./edit/apply";

const HEADINGS: Record<Obstacle, string> = {
  unsure: "unsure of",
  unfound: "found nothing for",
  taken: "cannot declare",
};

/** Adds the imports that are certain as one edit, and names the rest. Text typed meanwhile refuses the edit. */
export async function addMissingCommand(request: Request): Promise<void> {
  request.requireEditable();
  const options = request.importOptions();
  await request.session.workspaces.waitForStd(request);
  const additions: Addition[] = [];
  const left = new Map<string, string[]>(Object.values(HEADINGS).map((heading) => [heading, []]));
  for await (const missing of await search(request)) {
    if ("route" in missing) additions.push(missing);
    else left.get(HEADINGS[missing.obstacle])?.push(decode(missing.name));
  }
  await applyEdit(request, addImports(request.source(), additions, options));

  const rest = [...left].flatMap(([heading, names]) =>
    names.length > 0 ? `${heading} ${names.join(", ")}` : [],
  );
  const added =
    additions.length > 0 ? [`added ${additions.length} ${additions.length > 1 ? "imports" : "import"}`] : [];
  throw new Notice([...added, ...rest].join("; ") || "no missing imports");
}

/** Whether the command would change the buffer. */
export async function canAddMissing(request: Request): Promise<boolean> {
  for await (const missing of await search(request))
    if ("route" in missing)
      return addImports(request.source(), [missing], request.importOptions()).length > 0;
  return false;
}

async function search(request: Request) {
  return findMissingImports(request.source(), await request.session.workspaces.openWithStd(request));
}
