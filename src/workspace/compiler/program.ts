import { homedir } from "node:os";
import { basename, delimiter, resolve } from "node:path";
import { statFile } from "../files/disk";

const IS_WINDOWS = process.platform === "win32";

/**
 * The file that a program's name or path means, with `~` for the home folder. It is looked for from our own
 * folder and not from where it will run, so that a project cannot supply it. Links stay, as shims go by name.
 */
export function findProgram(program: string): string | undefined {
  const name = program.replace(/^~(?=[/\\])/, homedir);
  const folders = basename(name) === name ? (process.env.PATH ?? "").split(delimiter) : [""];
  const files = folders
    .map((folder) => resolve(folder, name))
    .flatMap((path) => (IS_WINDOWS ? [`${path}.exe`, path] : path))
    .filter(statFile);
  return files.find((path) => (statFile(path)?.mode ?? 0) & 0o111) ?? files[0];
}
