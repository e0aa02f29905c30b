import { type Hover, hoverAt } from "../../analyzer/hover/hover";
import { toMarkdown } from "../../analyzer/hover/markdown";
import type { Source } from "../../analyzer/syntax/source";
import { remarksOn } from "../../workspace/project/targets";
import { findInHeaders } from "../../workspace/translate-c/definition";
import type { Workspace } from "../../workspace/workspace";
import type { Request } from "../request";

/** What the resolver knows of a place. */
export interface Found {
  hover: Hover;
  /** Markdown. */
  lines: string[];
  /** Where it is declared, for display. Empty for what has no declaration. */
  place: string;
  /** The file that declares it. For the request's own, the buffer's name, which may lead through a link. */
  path: string;
  /** From 0. */
  row: number;
  /** In bytes. Only where the place is in a C header, and so not that of the declaration's node. */
  column?: number;
  workspace: Workspace;
}

export interface Outcome {
  found?: Found;
  /** What the answer had to do without, such as std or a C header. `found.lines` say so too. */
  obstacle?: string;
  /** If nothing was found, and C or the target may be why: the lines of a float that says so. */
  notice?: string[];
  /** If `zig` is still at work on what is missing: the outcome once it is done. */
  later?: () => Promise<Outcome>;
}

/** The row counts from 0, and the column in bytes. */
export async function lookUp(request: Request, position: [row: number, column: number]): Promise<Outcome> {
  const { workspaces, options } = request.session;
  const find = (source: Source, workspace: Workspace) => {
    const hover = hoverAt(source, position, workspace, options.hover);
    const remarks = hover?.target ? remarksOn(workspace.moduleOf(source.path).configuration) : [];
    return { hover, remarks, source, workspace };
  };
  const { hover, remarks, source, workspace } = await workspaces.withStd(request, find, true);
  const zig = workspaces.zigFor(request);
  const { missed } = workspace.queries;
  const lacksStd = workspace.missedStd && zig.obstacle;
  const caveats = [...(missed ? [missed.description] : []), ...workspace.toolchain.caveats, ...remarks];
  const obstacle = lacksStd ? `std is not known: ${zig.obstacle}` : caveats.join("; ") || undefined;
  const awaited = lacksStd && !zig.fault ? zig.settled : missed?.done;
  const later = awaited && (() => awaited.then(() => lookUp(request, position)));
  if (!hover) return { obstacle, later, notice: obstacle && !lacksStd ? [obstacle] : undefined };

  // An option stands for its line in build.zig, and a translation for its header.
  const inHeader = await findInHeaders(hover, workspace);
  const { path, row } = inHeader ?? workspace.writtenAt(hover.definition) ?? hover.definition;
  const place = hover.declaration
    ? `${path ? workspace.label(path, source.path) : request.label}:${row + 1}`
    : "";
  const found = {
    hover,
    lines: toMarkdown(hover, place, obstacle),
    place,
    path: path === source.path ? request.buffer.path : path,
    row,
    column: inHeader?.column,
    workspace,
  };
  return { found, obstacle, later };
}
