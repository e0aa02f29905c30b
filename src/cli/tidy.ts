import { dirname } from "node:path";
import { organizeImports } from "../analyzer/imports/organize";
import { applyPlan } from "../analyzer/imports/plan";
import { removeUnused } from "../analyzer/imports/unused";
import { Source } from "../analyzer/syntax/source";
import { DEFAULTS, type ImportOptions } from "../options/options";
import { realPath } from "../workspace/files";
import { loadParser } from "../workspace/grammar";
import { projectImportOptions } from "../workspace/project-options";
import { Sources } from "../workspace/sources";
import { decodeFile } from "../workspace/text-file";
import { Workspace } from "../workspace/workspace";
import { Zig } from "../workspace/zig";

/** Gives a way to make a file's tidy content, or nothing if it is tidy. Throws a `Refusal` when in doubt. */
type Tidy = (path: string, content: Buffer) => (() => Buffer) | undefined;

export async function makeTidy(removesUnused: boolean): Promise<Tidy> {
  const zig = removesUnused ? new Zig(DEFAULTS.zig) : undefined;
  const [parser] = await Promise.all([loadParser(), zig?.settled]);
  const sources = new Sources(parser);
  const optionsByFolder = new Map<string, ImportOptions>();

  return (path, content) => {
    if (path.endsWith(".zon")) return undefined;
    const options = optionsByFolder.get(dirname(path)) ?? projectImportOptions(path) ?? DEFAULTS.imports;
    optionsByFolder.set(dirname(path), options);
    const file = decodeFile(content);
    let { text } = file;
    if (zig) {
      const whole = sources.ofText(realPath(path), text);
      const workspace = new Workspace(sources, zig.environment, new Map([[whole.path, text]]));
      text = applyPlan(whole.tokens, removeUnused(whole, options, workspace));
    }
    const source = new Source(text, parser, path, { skim: true });
    const plan = organizeImports(source, options);
    return plan.length > 0 || text !== file.text
      ? () => file.restore(applyPlan(source.tokens, plan))
      : undefined;
  };
}
