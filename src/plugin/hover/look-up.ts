import { type Hover, hoverAt } from "../../analyzer/hover/hover";
import { toMarkdown } from "../../analyzer/hover/markdown";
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
  workspace: Workspace;
}

export interface Outcome {
  found?: Found;
  /** If the answer needed std and did not get it, why. `found.lines` say so too. */
  obstacle?: string;
  /** If that is only because `zig env` is slow: the outcome once it has answered. */
  later?: () => Promise<Outcome>;
}

/** The row counts from 0, and the column in bytes. */
export async function lookUp(request: Request, position: [row: number, column: number]): Promise<Outcome> {
  const { workspaces, options } = request.session;
  const { hover, source, workspace } = await workspaces.withStd(request, (source, workspace) => ({
    hover: hoverAt(source, position, workspace, options.hover),
    source,
    workspace,
  }));
  const zig = workspaces.zigFor(request);
  const obstacle = workspace.missedStd && zig.obstacle ? `std is not known: ${zig.obstacle}` : undefined;
  const later = obstacle && !zig.fault ? () => zig.settled.then(() => lookUp(request, position)) : undefined;
  if (!hover) return { obstacle, later };

  // An option stands for its line in build.zig.
  const { path, row } = workspace.writtenAt(hover.definition) ?? hover.definition;
  const place = hover.declaration
    ? `${path ? workspace.label(path, source.path) : request.label}:${row + 1}`
    : "";
  const lines = toMarkdown(hover, place, obstacle);
  const found = {
    hover,
    lines,
    place,
    path: path === source.path ? request.buffer.path : path,
    row,
    workspace,
  };
  return { found, obstacle, later };
}
