import { dirname } from "node:path";
import { Refusal, unlessRefused } from "../../analyzer/refusal";
import { type ImportOptions, PROJECT_OPTIONS } from "../../options/options";
import { type Problem, readOptions, type Values } from "../../options/schema";
import { describeError, findUpwards } from "../files/disk";
import { parseJsonc, rowOfKey } from "../files/jsonc";
import { readSettingsFile } from "../files/settings-file";

export const PROJECT_FILE = "zigtidy.json";

interface ProjectFile {
  /** A wrong value has its default. */
  values: Values<typeof PROJECT_OPTIONS>;
  hasImports: boolean;
  /** Each message starts with the file and the line. */
  problems: Problem[];
}

/**
 * The `imports` of the nearest zigtidy.json above a file. They replace the editor's whole, so that
 * everyone on a team, and its CI, gets one result. Throws a `Refusal` if the file is wrong.
 */
export function projectImportOptions(file: string): ImportOptions | undefined {
  const path = findUpwards(dirname(file), PROJECT_FILE);
  if (!path) return undefined;
  const { values, hasImports, problems } = readProjectFile(path);
  // The target is hover's alone.
  const messages = problems.filter((problem) => problem.path !== "target").map(({ message }) => message);
  if (messages.length > 0) throw new Refusal(messages.join("; "));
  return hasImports ? values.imports : undefined;
}

/** The `target` of the nearest zigtidy.json above a file, with the path of that zigtidy.json. Never throws. */
export function projectTarget(
  file: string,
): { target: string; path: string } | { problem: string } | undefined {
  const path = findUpwards(dirname(file), PROJECT_FILE);
  if (!path) return undefined;
  try {
    const { values, problems } = readProjectFile(path);
    if (values.target) return { target: values.target, path };
    const problem = problems.find((found) => found.path === "target");
    return problem && { problem: problem.message };
  } catch (error) {
    // A broken file that names no target is of no concern to hover.
    const namesTarget = unlessRefused(() => /\btarget\b/.test(readText(path)), false);
    return namesTarget ? { problem: describeError(error) } : undefined;
  }
}

/** The `exclude` of one zigtidy.json, whatever else is wrong in it. Throws a `Refusal` if it is not JSON. */
export function excludedPatterns(path: string): string[] {
  return readProjectFile(path).values.exclude;
}

/** Throws a `Refusal` if it is not JSON. */
function readProjectFile(path: string): ProjectFile {
  const text = readText(path);
  try {
    // A pattern in some code page would match nothing, and say nothing.
    const row = text.split("\n").findIndex((line) => line.includes("\ufffd"));
    if (row >= 0) throw new Error(`line ${row + 1} is not UTF-8; convert the file to that`);
    const given = parseJsonc(text);
    const problems: Problem[] = [];
    const values = readOptions(PROJECT_OPTIONS, given, problems);
    for (const problem of problems)
      problem.message = `${path}:${rowOfKey(text, problem.path) + 1}: ${problem.message}`;
    return { values, hasImports: Object.hasOwn(Object(given), "imports"), problems };
  } catch (error) {
    throw unreadable(path, error);
  }
}

function readText(path: string): string {
  try {
    return readSettingsFile(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}

function unreadable(path: string, error: unknown): Refusal {
  const subject = error instanceof Refusal ? `${path}:${(error.row ?? 0) + 1}: the file` : path;
  return new Refusal(`${subject} is not readable as JSON: ${describeError(error)}`);
}
