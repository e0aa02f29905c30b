import { parseArgs } from "node:util";

export const USAGE = `Usage: zigtidy organize [--check | --diff | --write] [--remove-unused] PATH...
       zigtidy organize [--check | --diff] [--remove-unused] [--stdin-filename NAME] -

Sorts and groups the imports of Zig files. A folder stands for the .zig files under it.

  --check                List the files that would change. The default for paths.
  --diff                 Print the changes as a unified diff.
  --write                Change the files.
  --remove-unused        Also remove private imports and aliases that nothing uses.
  -                      Read standard input and, by default, print the result.
  --stdin-filename NAME  The path of standard input, for zigtidy.json and messages.
  -h, --help             Print this.
  --version              Print the version.

Options come from the nearest zigtidy.json above each file.

Exit status: 0 tidy or written; 1 --check or --diff found work;
2 a file or option could not be handled (the other files still are).
`;

export interface Job {
  mode: "check" | "diff" | "write";
  removesUnused: boolean;
  paths: string[];
  /** Set when the input is standard input, where to write is to print. */
  stdinName?: string;
}

/** Throws an `Error` that says what is wrong with the words. */
export function readArguments(args: string[]): Job | "help" | "version" {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      check: { type: "boolean" },
      diff: { type: "boolean" },
      write: { type: "boolean" },
      "remove-unused": { type: "boolean" },
      "stdin-filename": { type: "string" },
      help: { type: "boolean", short: "h" },
      version: { type: "boolean" },
    },
  });
  if (values.help) return "help";
  if (values.version) return "version";

  const [command, ...paths] = positionals;
  if (command !== "organize") {
    throw new Error(
      `${command === undefined ? "no command" : `unknown command '${command}'`}; it takes: organize`,
    );
  }
  const modes = (["check", "diff", "write"] as const).filter((mode) => values[mode]);
  if (modes.length > 1) throw new Error("give only one of --check, --diff and --write");
  if (paths.length === 0) throw new Error("no path; give files, folders, or - for standard input");

  const readsStdin = paths.includes("-");
  if (readsStdin && paths.length > 1) throw new Error("- cannot be mixed with other paths");
  if (!readsStdin && values["stdin-filename"] !== undefined) throw new Error("--stdin-filename goes with -");
  return {
    mode: modes[0] ?? (readsStdin ? "write" : "check"),
    removesUnused: values["remove-unused"] ?? false,
    paths,
    stdinName: readsStdin ? (values["stdin-filename"] ?? "<stdin>") : undefined,
  };
}
