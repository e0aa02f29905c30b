#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { version } from "../../package.json";
import { describeError } from "../workspace/files/disk";
import { readArguments, USAGE } from "./arguments";
import { runOrganize } from "./organize";

async function main(args: string[]): Promise<number> {
  const job = readArguments(args);
  if (typeof job !== "string") return runOrganize(job);
  process.stdout.write(job === "help" ? USAGE : `zigtidy ${version}\n`);
  return 0;
}

// A run is over before V8's costliest optimizations pay for themselves.
setFlagsFromString("--liftoff-only");
setFlagsFromString("--no-turbo-inlining");

// A reader that stops early, as `head` does, is no reason to leave files half done.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

main(process.argv.slice(2)).then(
  (status) => {
    process.exitCode = status;
  },
  (error) => {
    process.stderr.write(`zigtidy: ${describeError(error)}\nSee zigtidy --help.\n`);
    process.exitCode = 2;
  },
);
