import { parseArgs } from "node:util";

export const USAGE = `Usage: zigtidy organize [--check | --diff | --write] [OPTION]... PATH...
       zigtidy organize [--check | --diff] [OPTION]... [--stdin-filename NAME] -
       zigtidy init [FOLDER]

Sorts and groups the imports of Zig files. A folder stands for the .zig files under it,
but for those in dot folders, those that .gitignore files exclude, and generated ones.

  --check                List the files that would change. The default for paths.
  --diff                 Print the changes as a unified diff.
  --write                Change the files.
  --remove-unused        Also remove private imports and aliases that nothing uses.
  --add-missing          Also declare the undeclared names that have a certain match.
  --exclude PATTERN      Leave these files alone, even if named. In .gitignore's syntax; may be repeated.
  --no-ignore            Also take dot folders, ignored files and generated files.
  --format text|github   With --check, print path:line: message, or GitHub's annotations.
  -                      Read standard input and, by default, print the result.
  --stdin-filename NAME  The path of standard input, for zigtidy.json and messages.
  -h, --help             Print this.
  --version              Print the version.

Options come from the nearest zigtidy.json above each file. init writes the one that
changes the fewest of a folder's files, unless the folder has one.

Exit status: 0 tidy or written; 1 --check or --diff found work;
2 a file or option could not be handled (the other files still are).
`;

export type Format = "text" | "github";

export interface Job {
  mode: "check" | "diff" | "write";
  removesUnused: boolean;
  addsMissing: boolean;
  paths: string[];
  excluded: string[];
  /** Whether a walk leaves out dot folders, ignored files and generated files. */
  ignores: boolean;
  format?: Format;
  /** Set when the input is standard input, where to write is to print. */
  stdinName?: string;
}

/** Throws an `Error` that says what is wrong with the words. `init` is the folder to do that in. */
export function readArguments(args: string[]): Job | { init: string } | "help" | "version" {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      check: { type: "boolean" },
      diff: { type: "boolean" },
      write: { type: "boolean" },
      "remove-unused": { type: "boolean" },
      "add-missing": { type: "boolean" },
      exclude: { type: "string", multiple: true },
      "no-ignore": { type: "boolean" },
      format: { type: "string" },
      "stdin-filename": { type: "string" },
      help: { type: "boolean", short: "h" },
      version: { type: "boolean" },
    },
  });
  if (values.help) return "help";
  if (values.version) return "version";

  const [command, ...paths] = positionals;
  if (command === "init") {
    const [flag] = Object.keys(values);
    if (flag) throw new Error(`--${flag} goes with organize`);
    if (paths.length > 1) throw new Error("init takes one folder");
    return { init: paths[0] ?? "." };
  }
  if (command !== "organize") {
    throw new Error(
      `${command === undefined ? "no command" : `unknown command '${command}'`}; it takes: organize, init`,
    );
  }
  const modes = (["check", "diff", "write"] as const).filter((mode) => values[mode]);
  if (modes.length > 1) throw new Error("give only one of --check, --diff and --write");
  if (paths.length === 0) throw new Error("no path; give files, folders, or - for standard input");

  const readsStdin = paths.includes("-");
  if (readsStdin && paths.length > 1) throw new Error("- cannot be mixed with other paths");
  if (!readsStdin && values["stdin-filename"] !== undefined) throw new Error("--stdin-filename goes with -");
  const { format } = values;
  if (format !== undefined && format !== "text" && format !== "github") {
    throw new Error(`--format is '${format}'; it takes text or github`);
  }
  const mode = modes[0] ?? (readsStdin && !format ? "write" : "check");
  if (format && mode !== "check") throw new Error("--format goes with --check");
  return {
    mode,
    removesUnused: values["remove-unused"] ?? false,
    addsMissing: values["add-missing"] ?? false,
    paths,
    excluded: values.exclude ?? [],
    ignores: !values["no-ignore"],
    format,
    stdinName: readsStdin ? (values["stdin-filename"] ?? "<stdin>") : undefined,
  };
}
