/** The search of `zigtidy init`: which options leave the most files as they are. */
import { DEFAULTS, IMPORT_OPTIONS, type ImportOptions } from "../../../options/options";
import { unlessRefused } from "../../refusal";
import type { Source } from "../../syntax/source";
import type { Entry } from "./entry";
import { checkedOutline, isTidy } from "./organize";

type Name = keyof ImportOptions;
const NAMES = Object.keys(IMPORT_OPTIONS) as Name[];
export const CANDIDATES: readonly ImportOptions[] = allOptions();
/** These tend to move the least, so they give the search a tight bound from its start. */
const LENIENT: ImportOptions = { ...DEFAULTS.imports, groups: "keep", aliases: "ignore", keep_pub: true };

/**
 * The options that change the fewest files, and of those the nearest to the defaults. It tries them all,
 * but gives each up once it has changed as many as the best so far.
 */
export function fitOptions(samples: Sample[], onProgress: (tried: number) => void): ImportOptions {
  let [best, fewest] = [LENIENT, countChanged(samples, LENIENT) + 1];
  // The quickest way to the limit: small files that the defaults change, as other options are likely to.
  const isChanged = (sample: Sample): number => Number(sample.changes(DEFAULTS.imports));
  const sorted = samples.toSorted((a, b) => isChanged(b) - isChanged(a) || a.size - b.size);
  for (const [index, options] of CANDIDATES.entries()) {
    const count = countChanged(sorted, options, fewest);
    if (count < fewest) [best, fewest] = [options, count];
    onProgress(index + 1);
  }
  return best;
}

export function countChanged(samples: Sample[], options: ImportOptions, limit = Infinity): number {
  let count = 0;
  for (const sample of samples) if (sample.changes(options) && ++count >= limit) break;
  return count;
}

/** The options that differ from their defaults. */
export function nonDefault(options: ImportOptions): Partial<ImportOptions> {
  return Object.fromEntries(
    NAMES.filter((name) => options[name] !== DEFAULTS.imports[name]).map((name) => [name, options[name]]),
  );
}

/** One file's imports, without its text. */
export class Sample {
  /** A measure of what a verdict costs. */
  readonly size: number;
  /** By `outlineKey`. Nothing where organizing would refuse. */
  private readonly outlines = new Map<string, Entry[] | undefined>();
  /** The options that can make a difference to it. */
  private readonly relevant: Name[];
  private readonly verdicts = new Map<string, boolean>();

  /** Throws a `Refusal` for a file that the default options cannot organize. */
  constructor(source: Source) {
    checkedOutline(source, DEFAULTS.imports);
    for (const embed_files of [false, true]) {
      for (const aliases of ["after_parent", "ignore"] as const) {
        const options = { ...DEFAULTS.imports, embed_files, aliases };
        this.outlines.set(
          outlineKey(options),
          unlessRefused(() => checkedOutline(source, options) ?? [], undefined),
        );
      }
    }
    const outlines = [...this.outlines.values()];
    const imports = outlines.flatMap((entries) => entries?.flatMap(({ declared }) => declared ?? []) ?? []);
    this.size = imports.length;
    const hasPub = imports.some(({ isPub }) => isPub);
    const matters: Partial<Record<Name, boolean>> = {
      aliases: imports.some(({ base }) => base),
      pub_first: hasPub,
      keep_pub: hasPub,
      embed_files: imports.some(({ isEmbed }) => isEmbed),
      group_by_directory:
        new Set(imports.map(({ path }) => path).filter((path) => path.includes("/"))).size > 1,
    };
    this.relevant = outlines.includes(undefined) ? NAMES : NAMES.filter((name) => matters[name] ?? true);
  }

  /** A file that would be refused counts as changed. */
  changes(options: ImportOptions): boolean {
    const key = this.relevant.map((name) => options[name]).join();
    let verdict = this.verdicts.get(key);
    if (verdict === undefined) {
      const entries = this.outlines.get(outlineKey(options));
      verdict = !entries || !isTidy(entries, options);
      this.verdicts.set(key, verdict);
    }
    return verdict;
  }
}

/** What an outline depends on. */
function outlineKey({ embed_files, aliases }: ImportOptions): string {
  return `${embed_files} ${aliases === "ignore"}`;
}

/** The nearest to the defaults first. */
function allOptions(): ImportOptions[] {
  let all = [DEFAULTS.imports];
  for (const name of NAMES) {
    const choices: unknown[] = IMPORT_OPTIONS[name].choices ?? [];
    all = choices.flatMap((choice) => all.map((options) => ({ ...options, [name]: choice })));
  }
  const distance = (options: ImportOptions): number => Object.keys(nonDefault(options)).length;
  // Hand-made groups are never gathered, so they have no use for a placement.
  return all
    .filter(({ groups, placement }) => groups === "rebuild" || placement === "auto")
    .sort((a, b) => distance(a) - distance(b));
}
