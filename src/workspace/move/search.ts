import { dirname } from "node:path";
import { Refusal } from "../../analyzer/refusal";
import { isFilePath } from "../../analyzer/syntax/import-path";
import { findUpwards, isWithin } from "../files/disk";
import { walk } from "../files/walk";
import { yieldToEventLoop } from "../yield";

const MAX_ENTRIES = 100_000;
export const C_FILE = /\.([ch](c|h|pp|xx)?|mm?|S|inc|inl)$/;

export interface Listing {
  sources: string[];
  cFiles: string[];
  links: string[];
}

/**
 * The Zig, ZON and C files that could name a path: those of the widest of its `foldersAround` that is not too large.
 * Ignored and generated files are among them, since the build breaks unless they are mended too.
 */
export async function listAround(
  path: string,
  current: string,
  listed: Map<string, Listing>,
): Promise<Listing> {
  const folders = foldersAround(path, current);
  for (const folder of folders) {
    const listing = listed.get(folder) ?? (await list(folder));
    if (!listing) continue;
    listed.set(folder, listing);
    return listing;
  }
  throw new Refusal(`${folders.at(-1)} has over ${MAX_ENTRIES} files to search`);
}

/** Its repository and its projects, widest first. Failing those, the current folder and its own. */
export function foldersAround(path: string, current: string): string[] {
  const above = (from: string, name: string): string | undefined => {
    const found = dirname(from) === from ? undefined : findUpwards(dirname(from), name);
    return found && dirname(found);
  };
  const repository = above(path, ".git");
  const folders = repository ? [repository] : [];
  for (let project = above(path, "build.zig"); project; project = above(project, "build.zig"))
    folders.push(project);
  if (folders.length === 0) folders.push(...(isWithin(path, current) ? [current] : []), dirname(path));
  return [...new Set(folders)].sort((a, b) => a.length - b.length);
}

async function list(root: string): Promise<Listing | undefined> {
  const listing: Listing = { sources: [], cFiles: [], links: [] };
  let count = 0;
  for (const { entries } of walk(root, { ignores: false, takesAll: true })) {
    count += entries.length;
    if (count > MAX_ENTRIES) return undefined;
    for (const { path, entry } of entries) {
      if (entry.isSymbolicLink()) listing.links.push(path);
      if (entry.isDirectory()) continue;
      if (isFilePath(path)) listing.sources.push(path);
      else if (C_FILE.test(path)) listing.cFiles.push(path);
    }
    await yieldToEventLoop();
  }
  return listing;
}
