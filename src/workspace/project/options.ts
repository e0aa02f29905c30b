import { dirname } from "node:path";
import { Refusal } from "../../analyzer/refusal";
import { type ImportOptions, PROJECT_OPTIONS } from "../../options/options";
import { type Problem, readOptions } from "../../options/schema";
import { describeError, findUpwards } from "../files/disk";
import { readSettingsFile } from "../files/settings-file";

export const PROJECT_FILE = "zigtidy.json";

/**
 * The `imports` of the nearest zigtidy.json above a file. They replace the editor's whole, so that
 * everyone on a team, and its CI, gets one result. Throws a `Refusal` if the file is wrong.
 */
export function projectImportOptions(file: string): ImportOptions | undefined {
  const path = findUpwards(dirname(file), PROJECT_FILE);
  if (!path) return undefined;
  const given = readJson(path);
  const problems: Problem[] = [];
  const { imports } = readOptions(PROJECT_OPTIONS, given, problems);
  if (problems.length > 0) throw new Refusal(`${path}: ${problems.map(({ message }) => message).join("; ")}`);
  return Object.hasOwn(given as object, "imports") ? imports : undefined;
}

/** The `exclude` of one zigtidy.json, whatever else is wrong in it. Throws a `Refusal` if it is not JSON. */
export function excludedPatterns(path: string): string[] {
  return readOptions(PROJECT_OPTIONS, readJson(path), []).exclude;
}

function readJson(path: string): unknown {
  try {
    const text = readSettingsFile(path);
    // A pattern in some code page would match nothing, and say nothing.
    const row = text.split("\n").findIndex((line) => line.includes("\ufffd"));
    if (row >= 0) throw new Error(`line ${row + 1} is not UTF-8; convert the file to that`);
    return JSON.parse(text);
  } catch (error) {
    throw new Refusal(`${path} is not readable as JSON: ${describeError(error).replace(/\s+/g, " ")}`);
  }
}
