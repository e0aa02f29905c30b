import { type Hover, hoverAt } from "../analyzer/hover/hover";
import { toMarkdown } from "../analyzer/hover/markdown";
import type { Workspace } from "../workspace/workspace";
import type { Request } from "./request";

/** What the resolver knows of a place. */
export interface Found {
  hover: Hover;
  /** Markdown. */
  lines: string[];
  /** Where it is declared, for display. Empty for what has no declaration. */
  place: string;
  /** The file that declares it. For the request's own, the buffer's name, which may lead through a link. */
  path: string;
  workspace: Workspace;
}

/** The row counts from 0, and the column in bytes. */
export function lookUp(
  request: Request,
  position: [row: number, column: number],
): Promise<Found | undefined> {
  const { workspaces, options } = request.session;
  return workspaces.withStd(request, (source, workspace) => {
    const hover = hoverAt(source, position, workspace, options.hover);
    if (!hover) return undefined;
    const { path, row } = hover.definition;
    const place = hover.declaration
      ? `${path ? workspace.label(path, source.path) : request.label}:${row + 1}`
      : "";
    const lines = toMarkdown(hover, place);
    return { hover, lines, place, path: path === source.path ? request.buffer.path : path, workspace };
  });
}
