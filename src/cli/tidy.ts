import { dirname } from "node:path";
import { organizeLazily } from "../analyzer/imports/organize/organize";
import { applyPlan } from "../analyzer/imports/plan";
import { Source } from "../analyzer/syntax/source";
import { DEFAULTS, type ImportOptions } from "../options/options";
import { loadParser } from "../workspace/files/grammar";
import { decodeFile } from "../workspace/files/text-file";
import { projectImportOptions } from "../workspace/project/options";

/** Gives a way to make a file's tidy content, or nothing if it is tidy. Throws a `Refusal` when in doubt. */
type Tidy = (path: string, content: Buffer) => (() => Buffer) | undefined;

export async function makeTidy(removesUnused: boolean): Promise<Tidy> {
  const loading = loadParser();
  // Only --remove-unused pays for loading the resolver and starting `zig`.
  const remover = removesUnused
    ? import("./remove-unused").then(({ makeRemover }) => makeRemover(loading))
    : undefined;
  const [parser, remove] = await Promise.all([loading, remover]);
  const optionsByFolder = new Map<string, ImportOptions>();

  return (path, content) => {
    if (path.endsWith(".zon")) return undefined;
    const options = optionsByFolder.get(dirname(path)) ?? projectImportOptions(path) ?? DEFAULTS.imports;
    optionsByFolder.set(dirname(path), options);
    const file = decodeFile(content);
    const text = remove?.(path, file.text, options) ?? file.text;
    const source = new Source(text, parser, path, { skim: true });
    const plan = organizeLazily(source, options);
    return plan || text !== file.text
      ? () => file.restore(applyPlan(source.tokens, plan?.() ?? []))
      : undefined;
  };
}
