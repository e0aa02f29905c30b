import * as fs from "node:fs";
import { dirname, join, parse, resolve } from "node:path";
import { pruneHeader, type Unknowns } from "../../analyzer/c/prune";
import { readFaults } from "../../analyzer/probe/answer";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { firstWords, type Outcome } from "../compiler/run";
import { isWithin, readText, statFile } from "../files/disk";
import { memo } from "../memo";
import { yieldToEventLoop } from "../yield";
import type { Job } from "./job";

/** Where and how a job is done. */
export interface Context {
  /** An empty folder. */
  scratch: string;
  /** The one that `zig` runs in. */
  cwd: string;
  /** Throws if it does not run to its end. */
  zig(args: string[]): Promise<Outcome>;
  /** What it prints; nothing if it is missing or fails. */
  pkgConfig(args: string[]): Promise<string>;
  /** Is told each file that the result rests on, there or not, before it is read. */
  watch(path: string): void;
}

export interface Translated {
  /** A byte per character. */
  text?: string;
  /** The headers that were read, in that order. */
  headers: string[];
  /** Why some or all names are missing. */
  caveat?: string;
}

/** Each round cuts the declarations that have errors, and may break others that use them. */
const MAX_ROUNDS = 12;
const CC_MODES = new Map([
  ["-OReleaseSafe", ["-O2", "-fsanitize=undefined"]],
  ["-OReleaseFast", ["-O2"]],
  ["-OReleaseSmall", ["-Os"]],
]);

/** Runs `zig translate-c`. If a header or a macro's value is missing, it translates what does not depend on that. */
export async function translate(job: Job, context: Context): Promise<Translated> {
  const { root, includes } = layOut(job, context.scratch);
  const folders = [dirname(root), ...includes.map(({ folder }) => folder)];
  const macros = job.macros.map(({ name, value = "zigtidy_unknown" }) => `-D${name}=${decode(value)}`);
  const ofLibraries = job.flags.includes("-target") ? [] : await libraryFlags(job.libraries, context);
  const argumentsFor = (place: (path: string) => string): string[] => [
    place(root),
    ...includes.flatMap(({ flag, folder }) => [flag, place(folder)]),
    ...macros,
    ...ofLibraries,
  ];

  // translate-c does not tell which headers it read. The C compiler does, and goes on past those that are missing.
  const listing = await context.zig(["cc", "-M", "-MG", ...ccFlags(job), "-x", "c", ...argumentsFor(String)]);
  const named = words(listing.stdout.replace(/^.*?:\s/s, ""));
  const missing = named.filter((name) => !statFile(resolve(context.cwd, name)));
  const headers = named.filter((name) => !missing.includes(name)).map((name) => resolve(context.cwd, name));
  const own = headers.filter((path) => folders.some((folder) => isWithin(path, folder)));
  const searched = [...new Set([...folders, ...own.map(dirname)])];
  for (const path of [
    root,
    ...headers,
    ...missing.flatMap((name) => searched.map((at) => resolve(at, name))),
  ]) {
    context.watch(path);
    await yieldToEventLoop();
  }

  const unsure = job.macros.filter(({ value }) => value === undefined).map(({ name }) => name);
  const caveat = missing[0]
    ? `"${missing[0]}" was not found`
    : unsure[0] && `the value of ${unsure[0]} is not known`;
  // What a missing header would define is not known, but it is neither the build's nor the compiler's to define.
  const isKnown = (macro: string) => /^_[_A-Z]/.test(macro) || job.macros.some(({ name }) => name === macro);
  const isDoubtful = (macro: string) => unsure.includes(macro) || (missing.length > 0 && !isKnown(macro));
  const copies = caveat
    ? new PrunedCopies(own, context.scratch, { headers: missing, isDoubtful })
    : undefined;
  let { libc } = job;
  for (let round = 1; ; round++) {
    const flags = [...job.flags, ...(libc ? ["-lc"] : []), "--color", "off"];
    await copies?.write();
    const cache = ["--cache-dir", join(context.scratch, `cache${round}`)];
    const args = argumentsFor((path) => copies?.placeOf(path) ?? path);
    const outcome = await context.zig(["translate-c", ...flags, ...cache, ...args]);
    const faults = readFaults(encode(outcome.stderr));
    if (outcome.stdout && faults.length === 0) return { text: encode(outcome.stdout), headers, caveat };
    // The C compiler, which always has libc, found this header. So libc is linked in a way that was not seen.
    if (!libc && faults.some(({ message }) => /^'.*' (file )?not found/.test(message))) {
      libc = true;
      continue;
    }
    const learnt = faults.filter(
      ({ place }) => place && copies?.drop(resolve(context.cwd, decode(place.path)), place.row),
    );
    if (learnt.length > 0 && round < MAX_ROUNDS) continue;
    const fault = faults.find(({ place }) => place) ?? faults[0];
    const reason = fault ? decode(fault.message) : firstWords(outcome) || "it printed nothing";
    return { headers, caveat: caveat ?? `translate-c failed: ${reason}` };
  }
}

/** The target, CPU and mode as `zig cc` spells them. Headers choose by the macros of each, such as `NDEBUG`. */
function ccFlags({ flags }: Job): string[] {
  return flags.flatMap((flag, index) => {
    if (flags[index - 1] === "-target") return ["-target", flag];
    return flags[index - 1] === "-mcpu" ? [`-mcpu=${flag}`] : (CC_MODES.get(flag) ?? []);
  });
}

/** The include paths and macros of system libraries. The build asks pkg-config for them too. */
async function libraryFlags(libraries: string[], { pkgConfig }: Context): Promise<string[]> {
  const flags = new Set<string>();
  for (const name of libraries) {
    const printed = (await pkgConfig(["--cflags", name])) || (await pkgConfig(["--cflags", `lib${name}`]));
    for (const word of words(printed)) if (/^-[ID]./.test(word)) flags.add(word);
  }
  return [...flags];
}

/** Puts on disk what the build would. Each has a folder of its own, so that none is written through another's link. */
function layOut(
  { header, includes, installed }: Job,
  scratch: string,
): Pick<Job, "includes"> & { root: string } {
  const write = (path: string, text: string): string => {
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, `${text}\n`, "latin1");
    return path;
  };
  const more = installed.map(({ name, content, isFolder }, index) => {
    const folder = join(scratch, `include${index}`);
    const path = resolve(folder, name);
    if ("text" in content) write(path, content.text);
    else if (!isFolder) write(path, `#include "${encode(content.path)}"`);
    else if (path === folder) return { flag: "-I", folder: content.path };
    else {
      fs.mkdirSync(dirname(path), { recursive: true });
      fs.symlinkSync(content.path, path, "junction");
    }
    return { flag: "-I", folder };
  });
  const root = "path" in header ? header.path : write(join(scratch, "root/root.h"), header.text);
  return { root, includes: [...includes, ...more] };
}

/** Splits a list of paths, as they are written for `make` or a shell. */
function words(list: string): string[] {
  const found = list.replace(/\\\r?\n/g, " ").match(/(?:\\ |\S)+/g) ?? [];
  return found.map((word) => word.replace(/\\([ #])/g, "$1").replaceAll("$$", "$"));
}

/** Copies of a project's own headers, less what is in doubt. */
class PrunedCopies {
  /** By a copy's path, the rows that had errors. */
  private readonly faulty = new Map<string, Set<number>>();

  constructor(
    private readonly headers: string[],
    private readonly scratch: string,
    private readonly unknowns: Unknowns,
  ) {}

  placeOf(path: string): string {
    return join(this.scratch, "pruned", path.slice(parse(path).root.length));
  }

  /** Tells whether that is news. */
  drop(copy: string, row: number): boolean {
    const rows = this.faulty.get(copy);
    return !!rows && !rows.has(row) && !!rows.add(row);
  }

  async write(): Promise<void> {
    for (const path of this.headers) {
      await yieldToEventLoop();
      const [copy, stats] = [this.placeOf(path), statFile(path)];
      const rows = memo(this.faulty, copy, () => new Set<number>());
      fs.mkdirSync(dirname(copy), { recursive: true });
      fs.writeFileSync(
        copy,
        `${pruneHeader((stats && readText(path, stats)) ?? "", this.unknowns, rows)}\n`,
        "latin1",
      );
    }
  }
}
