import { constants, copyFile, mkdir, symlink, writeFile } from "node:fs/promises";
import { dirname, join, parse, relative, sep } from "node:path";
import { statFile } from "../files/disk";
import type { Graph } from "./import-graph";

/** Where a file's stand-in goes under a module's folder. The whole path is kept, so `../` imports work. */
export function standIn(file: string): string {
  return relative(parse(file).root, file).split(sep).join("/");
}

/**
 * Lays a graph out in an empty folder, as links and unsaved texts, with `rootText` as the root file.
 * Gives the compiler's arguments for its modules. Each has its own tree, as no file may be in two.
 */
export async function layOut(
  { modules }: Graph,
  folder: string,
  rootText: string,
  signal: AbortSignal,
): Promise<string[]> {
  const args: string[] = [];
  for (const [index, { root, files, dependencies }] of modules.entries()) {
    const tree = join(folder, `m${index}`);
    for (const [file, text] of files) {
      signal.throwIfAborted();
      const path = join(tree, standIn(file));
      await mkdir(dirname(path), { recursive: true });
      if (text !== undefined) await create(path, text);
      // Windows lets few users make links.
      else if (statFile(file))
        await symlink(file, path).catch(() => copyFile(file, path, constants.COPYFILE_EXCL));
    }
    const rootFile = join(tree, index === 0 ? "zigtidy-root.zig" : standIn(root));
    if (index === 0) await create(rootFile, rootText);
    for (const [name, target] of dependencies)
      if (/^\w[\w.-]*$/.test(name)) args.push("--dep", `${name}=m${target}`);
    args.push(`-M${index === 0 ? "root" : `m${index}`}=${rootFile}`);
  }
  return args;
}

/** Never through a link, which would write to the user's file. */
function create(path: string, text: string): Promise<void> {
  return writeFile(path, text, { encoding: "latin1", flag: "wx" });
}
