/** Finds the user's programs. A search takes only PATH's absolute entries, as others may lead into a project. */
import { homedir } from "node:os";
import { basename, delimiter, resolve } from "node:path";
import { statFile } from "../files/disk";

export interface Command {
  /** The program's path, and its arguments. */
  words: [string, ...string[]];
  env: NodeJS.ProcessEnv;
  /** Whether the arguments are already quoted as Windows is to get them. */
  isQuoted?: boolean;
}

const IS_WINDOWS = process.platform === "win32";
const ABSOLUTE = IS_WINDOWS ? /^([a-z]:|[\\/])[\\/]/i : /^\//;
const WINDOWS_EXTENSIONS = [".exe", ".cmd", ".bat"];

/**
 * The file that a program's name or path means, with `~` for the home folder. A relative path starts from our own
 * folder, not from where the program will run. Links are not resolved, as a shim acts by the name it was given.
 */
export function findProgram(program: string): string | undefined {
  const name = program.replace(/^~(?=[/\\])/, homedir);
  const folders = basename(name) === name ? searchFolders() : [""];
  const files = folders.flatMap((folder) => spellings(resolve(folder, name))).filter(statFile);
  return files.find((path) => (statFile(path)?.mode ?? 0) & 0o111) ?? files[0];
}

/** The environment for a program, in which its own searches keep to the same folders. */
export function programEnvironment(): NodeJS.ProcessEnv {
  const PATH = searchFolders().join(delimiter);
  // To a Unix shell, an empty PATH means the working folder.
  if (!IS_WINDOWS) return { ...process.env, PATH: PATH || "/usr/bin:/bin" };
  return { ...process.env, PATH, NoDefaultCurrentDirectoryInExePath: "1" };
}

/** A program that comes with Windows. */
export function systemProgram(name: string): string {
  return resolve(windowsVariable("SYSTEMROOT") ?? "C:\\Windows", "System32", name);
}

function searchFolders(): string[] {
  const path = IS_WINDOWS ? windowsVariable("PATH")?.replaceAll('"', "") : process.env.PATH;
  return (path ?? "").split(delimiter).filter((folder) => ABSOLUTE.test(folder));
}

/** On Windows, a file without an extension is no program: npm puts a shell script `zig` beside its `zig.cmd`. */
function spellings(path: string): string[] {
  const isWhole = !IS_WINDOWS || WINDOWS_EXTENSIONS.some((end) => path.toLowerCase().endsWith(end));
  return isWhole ? [path] : WINDOWS_EXTENSIONS.map((end) => path + end);
}

/** Windows ignores the case of these names, but a worker thread's `process.env` does not. */
function windowsVariable(name: string): string | undefined {
  return Object.entries(process.env).find(([key]) => key.toUpperCase() === name)?.[1];
}
