import { existsSync, statSync } from "node:fs";
import { join, parse } from "node:path";
import { entriesOf, SKIPPED_FOLDERS, withSlashes } from "../workspace/files/disk";

/**
 * The Zig files and folders that a path with `*`, `?` or `**` stands for, since no shell on Windows expands
 * those. A path that exists or matches nothing stays as it is.
 */
export function expandWildcards(path: string): string[] {
  if (!/[*?]/.test(path) || existsSync(path)) return [path];
  const { root } = parse(path);
  let found = [root || "."];
  for (const part of withSlashes(path.slice(root.length)).split("/"))
    found = found.flatMap((folder) => step(folder, part));
  const wanted = found.filter(
    (match) => existsSync(match) && (match.endsWith(".zig") || statSync(match).isDirectory()),
  );
  return wanted.length > 0 ? wanted.sort() : [path];
}

/** As in a shell, a wildcard does not match a leading dot. Nor does it lead into a cache. */
function step(folder: string, part: string): string[] {
  if (!/[*?]/.test(part)) return [join(folder, part)];
  const source = part
    .replace(/[$()+.[\\\]^{|}]/g, "\\$&")
    .replace(/\*+/g, ".*")
    .replaceAll("?", ".");
  const pattern = new RegExp(`^${source}$`, process.platform === "win32" ? "isu" : "su");
  const matches = entriesOf(folder).filter(
    ({ name }) => pattern.test(name) && !SKIPPED_FOLDERS.has(name) && (part[0] === "." || name[0] !== "."),
  );
  if (part !== "**") return matches.map(({ name }) => join(folder, name));
  const inner = matches.filter((entry) => entry.isDirectory());
  return [folder, ...inner.flatMap(({ name }) => step(join(folder, name), part))];
}
