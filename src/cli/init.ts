import { lstatSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import {
  CANDIDATES,
  countChanged,
  fitOptions,
  nonDefault,
  Sample,
} from "../analyzer/imports/organize/fit-options";
import { Source } from "../analyzer/syntax/source";
import { DEFAULTS } from "../options/options";
import { describeError, findUpwards, isWithin } from "../workspace/files/disk";
import { decodeFile } from "../workspace/files/text-file";
import { findZigFiles } from "../workspace/files/walk";
import { PROJECT_FILE, projectImportOptions } from "../workspace/project/options";
import { failure, readZigFile } from "./examine";
import { exclusionTest } from "./exclude";
import { stderr, stdout } from "./output";
import { Progress } from "./progress";
import { asText } from "./report";

interface Survey {
  /** The files that will take their options from the new zigtidy.json. */
  samples: Sample[];
  /** For each file under a nearer one, whether it would change. */
  others: boolean[];
  failed: number;
}

/** Writes the zigtidy.json that changes the fewest of a folder's files, and gives the exit status. */
export function runInit(folder: string): number {
  const path = join(folder, PROJECT_FILE);
  try {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
      throw new Error(`${folder} is no folder`);
    if (lstatSync(path, { throwIfNoEntry: false })) throw new Error("it exists already");
    const { samples, others, failed } = survey(folder);
    if (samples.length === 0) throw new Error(`${folder} has no Zig files that can be organized`);

    const progress = new Progress(CANDIDATES.length, () => process.stderr, "sets of options");
    const options = fitOptions(samples, (tried) => progress.update(tried));
    progress.clear();
    const json = `${JSON.stringify({ imports: nonDefault(options) }, null, 2)}\n`;
    writeFileSync(path, json, { flag: "wx" });

    const [now, byDefault] = [options, DEFAULTS.imports].map(
      (given) => countChanged(samples, given) + others.filter(Boolean).length,
    );
    const total = samples.length + others.length;
    stdout.write(`Wrote ${path}:\n${json}`);
    stdout.write(`${now} of ${total} ${total === 1 ? "file" : "files"} would still change`);
    stdout.write(` (${byDefault} with the default options)${failed > 0 ? `; ${failed} more failed` : ""}\n`);
    return 0;
  } catch (error) {
    stderr.write(`zigtidy: ${path} is not written: ${describeError(error)}\n`);
    return 2;
  }
}

/** Reads the files that `zigtidy organize` would, and names those that it could not handle. */
function survey(folder: string): Survey {
  const found: Survey = { samples: [], others: [], failed: 0 };
  const onFailure = (path: string, error: unknown): void => {
    found.failed++;
    for (const remark of failure(error).remarks) stderr.write(asText(path, remark));
  };
  const files = findZigFiles([folder], { ignores: true, isExcluded: exclusionTest([]), onFailure });
  const progress = new Progress(files.length, () => process.stderr);
  for (const [index, { path }] of files.entries()) {
    try {
      const bytes = readZigFile(path, true);
      if (!bytes) continue;
      const sample = new Sample(new Source(decodeFile(bytes).text, undefined, path, { skim: true }));
      const nearest = findUpwards(resolve(dirname(path)), PROJECT_FILE);
      if (!nearest || !isWithin(nearest, resolve(folder))) found.samples.push(sample);
      else found.others.push(sample.changes(projectImportOptions(resolve(path)) ?? DEFAULTS.imports));
    } catch (error) {
      progress.clear();
      onFailure(path, error);
    }
    progress.update(index + 1);
  }
  progress.clear();
  return found;
}
