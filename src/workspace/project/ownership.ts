/** Which of a build's modules a file is part of. */
import { dirname, sep } from "node:path";
import type { Module } from "../../analyzer/build/model";
import type { Project } from "./project";

/** For a file that nothing imports yet, the modules of the nearest roots. */
export function owningModules(file: string, project: Project): Module[] {
  const roots = rootsAbove(file, project);
  const reaching = roots.length > 1 ? reachingRoots(file, project) : roots;
  const chosen = reaching.length > 0 ? reaching : nearestRoots(roots, file);
  return chosen.flatMap((root) => project.roots.get(root) ?? []);
}

/** The root files whose imports lead to a file. A root is taken for a part of its own module only. */
export function reachingRoots(file: string, project: Project): string[] {
  const roots = rootsAbove(file, project);
  return roots.includes(file) ? [file] : roots.filter((root) => project.workspace.graph.reaches(root, file));
}

/** The roots that could lead to a file, since no import leaves the folder of its module's root. */
export function rootsAbove(file: string, project: Project): string[] {
  return [...project.roots.keys()].filter(
    (root) => root === file || (root.endsWith(".zig") && file.startsWith(dirname(root) + sep)),
  );
}

/** The roots that are in the deepest folder above a file. */
export function nearestRoots(roots: string[], file: string): string[] {
  const above = roots.filter((root) => file.startsWith(dirname(root) + sep));
  const depth = Math.max(...above.map((root) => dirname(root).length));
  return above.filter((root) => dirname(root).length === depth);
}
