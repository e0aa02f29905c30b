import type { Module, OptimizeMode, Target } from "../../analyzer/build/model";
import { projectTarget } from "./options";

/** What a module is compiled for, and how. */
export interface Configuration {
  /** As for `-target` and `-mcpu`. Nothing for the host. */
  triple?: string;
  cpu?: string;
  optimize: OptimizeMode;
  singleThreaded?: boolean;
  /** Where the target comes from, if not from the build. */
  origin?: "zigtidy.json" | "assumed";
  /** What is wrong with the one in zigtidy.json. */
  problem?: string;
}

/** Anything else could pass for another of the compiler's arguments. */
const NAME = /^\w[\w.+-]*$/;

/**
 * `chain` is a file's module and then its program's root module; the first that has a setting decides.
 * Without a chain there is no build, and the host is all that `zig` would compile the file for.
 */
export function configurationOf(file: string, chain: Module[] | undefined): Configuration {
  const first = <K extends keyof Module>(key: K) => chain?.find((module) => module[key] !== undefined)?.[key];
  const mode = { optimize: first("optimize") ?? "Debug", singleThreaded: first("singleThreaded") };
  const built = queryOf(targetIn(chain ?? []));
  if (built) return { ...mode, ...built };
  const given = file ? projectTarget(file) : undefined;
  if (given && "target" in given) return { ...mode, triple: given.target, origin: "zigtidy.json" };
  return { ...mode, origin: chain || given ? "assumed" : undefined, problem: given?.problem };
}

/**
 * The compiler lays out all of a program for its root's target, whichever a module was given. So a module's own
 * counts only for its CPU, or as the best evidence where the root's cannot be read.
 */
export function targetIn(chain: Module[]): Target | undefined {
  const [own, program] = [chain[0]?.target, chain.at(-1)?.target];
  const fits =
    own?.kind === "query" && (program?.kind === "unknown" || queryOf(program)?.triple === own.triple);
  return fits ? own : (program ?? own);
}

/** Empty for the host, and nothing if it is not known. */
export function queryOf(target: Target | undefined): Pick<Configuration, "triple" | "cpu"> | undefined {
  if (target?.kind !== "query")
    return target?.kind === "host" ? { triple: undefined, cpu: undefined } : undefined;
  const { triple, cpu } = target;
  return NAME.test(triple) && NAME.test(cpu ?? triple) ? { triple, cpu } : undefined;
}

/** The compiler's arguments for it. None for a native Debug build. */
export function flagsOf({ triple, cpu, optimize, singleThreaded }: Configuration): string[] {
  return [
    ...(triple ? ["-target", triple] : []),
    ...(cpu ? ["-mcpu", cpu] : []),
    ...(optimize === "Debug" ? [] : [`-O${optimize}`]),
    ...(singleThreaded === undefined ? [] : [singleThreaded ? "-fsingle-threaded" : "-fno-single-threaded"]),
  ];
}

/** What the reader of an answer for this target should know of it. */
export function remarksOn({ origin, problem }: Configuration): string[] {
  return [...(origin === "assumed" ? ["host assumed"] : []), ...(problem ? [problem] : [])];
}
