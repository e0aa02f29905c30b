import { isAbsolute, join } from "node:path";
import type { CSettings, FileRoot, Header, WrittenFile } from "../../analyzer/build/model";
import type { Project } from "../project/project";

/** A file on disk, or the text of one, a byte per character. */
export type Content = { path: string } | { text: string };

/** All that decides what `zig translate-c` makes, but for the headers' text. Plain data, so that it can be a key. */
export interface Job {
  header: Content;
  /** For the target and the mode. */
  flags: string[];
  libc: boolean;
  includes: { flag: string; folder: string }[];
  /** The files and folders that the build puts on the include path, by the names that they get there. */
  installed: { name: string; content: Content; isFolder: boolean }[];
  macros: CSettings["macros"];
  /** The system libraries, whose include paths pkg-config knows. */
  libraries: string[];
  /** Whether the build has more include paths or macros, which could not be read. */
  isOpen: boolean;
}

const FLAGS = { normal: "-I", system: "-isystem", after: "-idirafter" };

/** A build's C settings, with their paths worked out. What is in a package that is not fetched is left out. */
export function settingsOf(
  c: CSettings | undefined,
  project: Project | undefined,
): Omit<Job, "header" | "flags" | "libc"> {
  if (!c || !project) return { includes: [], installed: [], macros: [], libraries: [], isOpen: false };
  const includes = c.includes.flatMap(({ path, kind }) => {
    const folder = typeof path === "string" ? path : project.pathOf(path);
    return folder && isAbsolute(folder) ? { flag: FLAGS[kind], folder } : [];
  });
  const libraries = [...new Set(c.systemLibraries)].filter((name) => /^\w[\w.+-]*$/.test(name));
  const macros = c.macros.filter(({ name }) => /^\w/.test(name));
  return {
    includes,
    installed: installedHeaders(c.headers, project, new Set()),
    macros,
    libraries,
    isOpen: c.isOpen,
  };
}

export function contentOf(source: FileRoot | WrittenFile | undefined, project: Project): Content | undefined {
  if (source?.kind === "written") return { text: source.text };
  const path = source && project.pathOf(source);
  return path === undefined ? undefined : { path };
}

function installedHeaders(
  headers: CSettings["headers"],
  project: Project,
  seen: Set<unknown>,
): Job["installed"] {
  return headers.flatMap((entry) => {
    if (entry.kind === "header") return installedHeader(entry, project);
    const found = entry.kind === "program" ? { program: entry, project } : project.artifact(entry);
    if (!found || seen.has(found.program)) return [];
    return installedHeaders(found.program.headers, found.project, seen.add(found.program));
  });
}

function installedHeader({ name, source, isFolder }: Header, project: Project): Job["installed"] {
  const content = contentOf(source, project);
  const leavesFolder = isAbsolute(name) || join(name).startsWith("..");
  return content && !leavesFolder ? [{ name, content, isFolder }] : [];
}
