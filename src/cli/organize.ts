import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { refuseOversize } from "../analyzer/limits";
import { Refusal } from "../analyzer/refusal";
import { encode } from "../analyzer/syntax/bytes";
import { describeError } from "../workspace/files/disk";
import { replaceFile } from "../workspace/files/replace-file";
import { findZigFiles } from "../workspace/files/walk";
import type { Job } from "./arguments";
import { unifiedDiff } from "./diff";
import { Progress } from "./progress";
import { makeTidy } from "./tidy";

/** Does the job, and gives the exit status. */
export async function runOrganize(job: Job): Promise<number> {
  const tidy = await makeTidy(job.removesUnused);
  const tally = { tidy: 0, changed: 0, failed: 0 };
  const fail = (path: string, error: unknown): void => {
    tally.failed++;
    process.stderr.write(
      `${error instanceof Refusal ? error.at(path) : `${path}: ${describeError(error)}`}\n`,
    );
  };

  const input = job.stdinName === undefined ? undefined : await buffer(process.stdin);
  const files = job.stdinName === undefined ? findZigFiles(job.paths, fail) : [job.stdinName];
  const progress = new Progress(files.length, process.stderr);
  // A filter that printed nothing would empty the caller's file, so a refusal prints the input.
  let output: Buffer | undefined = input;
  for (const [index, path] of files.entries()) {
    progress.update(index);
    try {
      if (!input) refuseOversize(statSync(path).size);
      const before = input ?? readFileSync(path);
      const after = tidy(resolve(path), before);
      if (!after) {
        tally.tidy++;
        continue;
      }
      progress.clear();
      if (input && job.mode === "write") output = after();
      else await report(job, path, before, after);
      tally.changed++;
    } catch (error) {
      progress.clear();
      fail(path, error);
    }
  }
  progress.clear();

  if (output && job.mode === "write") process.stdout.write(output);
  else process.stderr.write(summary(job, tally));
  return tally.failed > 0 ? 2 : Number(tally.changed > 0 && job.mode !== "write");
}

async function report(job: Job, path: string, before: Buffer, after: () => Buffer): Promise<void> {
  if (job.mode === "diff") {
    const diff = await unifiedDiff(encode(path), before.toString("latin1"), after().toString("latin1"));
    process.stdout.write(diff, "latin1");
    return;
  }
  if (job.mode === "write") replaceFile(path, before, after());
  process.stdout.write(`${path}\n`);
}

function summary(job: Job, { tidy, changed, failed }: Record<"tidy" | "changed" | "failed", number>): string {
  const total = tidy + changed + failed;
  const verb = job.mode === "write" ? "organized" : "to organize";
  return `${total} ${total === 1 ? "file" : "files"}: ${changed} ${verb}, ${tidy} tidy, ${failed} failed\n`;
}
