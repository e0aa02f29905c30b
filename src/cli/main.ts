#!/usr/bin/env node
import { version } from "../../package.json";
import { describeError } from "../workspace/files/disk";
import { readArguments, USAGE } from "./arguments";
import { runOrganize } from "./organize";
import { stderr, stdout } from "./output";

async function main(args: string[]): Promise<number> {
  try {
    const job = readArguments(args);
    if (typeof job !== "string")
      return "init" in job ? (await import("./init")).runInit(job.init) : await runOrganize(job);
    stdout.write(job === "help" ? USAGE : `zigtidy ${version}\n`);
    return 0;
  } catch (error) {
    stderr.write(`zigtidy: ${describeError(error)}\nSee zigtidy --help.\n`);
    return 2;
  }
}

/** All output is written by now, and nothing is gained by waiting for a worker that is still starting. */
function exit(status: number): void {
  if (stdout.fault) stderr.write(`zigtidy: standard output is incomplete: ${stdout.fault}\n`);
  process.exit(stdout.fault ? 2 : status);
}

main(process.argv.slice(2)).then(exit);
