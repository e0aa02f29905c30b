import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { Refusal } from "../../analyzer/refusal";
import { decode } from "../../analyzer/syntax/bytes";
import { type ImportOptions, PROJECT_OPTIONS } from "../../options/options";
import { type Problem, readOptions } from "../../options/schema";
import { describeError, findUpwards, statFile } from "../files/disk";
import { decodeFile } from "../files/text-file";

/**
 * The `imports` of the nearest zigtidy.json above a file. They replace the editor's whole, so that
 * everyone on a team, and its CI, gets one result. Throws a `Refusal` if the file is wrong.
 */
export function projectImportOptions(file: string): ImportOptions | undefined {
  const path = findUpwards(dirname(file), "zigtidy.json");
  if (!path) return undefined;
  const given = readJson(path);
  const problems: Problem[] = [];
  const { imports } = readOptions(PROJECT_OPTIONS, given, problems);
  if (problems.length > 0) throw new Refusal(`${path}: ${problems.map(({ message }) => message).join("; ")}`);
  return Object.hasOwn(given as object, "imports") ? imports : undefined;
}

function readJson(path: string): unknown {
  try {
    if (!statFile(path)) throw new Error("not a file");
    return JSON.parse(decode(decodeFile(readFileSync(path)).text));
  } catch (error) {
    const reason =
      error instanceof Refusal ? "it is UTF-16 or UTF-32; convert it to UTF-8" : describeError(error);
    throw new Refusal(`${path} is not readable as JSON: ${reason.replace(/\s+/g, " ")}`);
  }
}
