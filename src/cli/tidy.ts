import { organizeImports } from "../analyzer/imports/organize";
import { applyPlan, type Plan } from "../analyzer/imports/plan";
import { removeUnused } from "../analyzer/imports/unused";
import { Source } from "../analyzer/syntax/source";
import { DEFAULTS } from "../options/options";
import { realPath } from "../workspace/files";
import { loadParser } from "../workspace/grammar";
import { projectImportOptions } from "../workspace/project-options";
import { Sources } from "../workspace/sources";
import { decodeFile } from "../workspace/text-file";
import { Workspace } from "../workspace/workspace";
import { Zig } from "../workspace/zig";

/** Makes the function from a file's content to its tidy content. That throws a `Refusal` when in doubt. */
export async function makeTidy(removesUnused: boolean): Promise<(path: string, content: Buffer) => Buffer> {
  const zig = removesUnused ? new Zig(DEFAULTS.zig) : undefined;
  const [parser] = await Promise.all([loadParser(), zig?.settled]);
  const sources = new Sources(parser);
  const apply = ({ tokens }: Source, plan: Plan): string =>
    plan.length > 0 ? applyPlan(tokens.text.split("\n"), plan).join("\n") : tokens.text;

  return (path, content) => {
    if (path.endsWith(".zon")) return content;
    const options = projectImportOptions(path) ?? DEFAULTS.imports;
    const file = decodeFile(content);
    let { text } = file;
    if (zig) {
      const source = sources.ofText(realPath(path), text);
      const workspace = new Workspace(sources, zig.environment, new Map([[source.path, text]]));
      text = apply(source, removeUnused(source, options, workspace));
    }
    const source = new Source(text, parser, path);
    text = apply(source, organizeImports(source, options));
    return text === file.text ? content : file.restore(text);
  };
}
