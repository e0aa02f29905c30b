import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { hoverAt } from "../../src/analyzer/hover/hover";
import { DEFAULTS } from "../../src/options/options";
import { ProjectModel } from "../../src/workspace/model";
import { Workspace } from "../../src/workspace/workspace";

/** Hovers each row of a table of definitions, and tells whether the answer is right, wrong or missing. */
export function scoreHover(table, lib, parser) {
  const model = new ProjectModel(parser);
  const rows = readFileSync(table, "utf8").trimEnd().split("\n").slice(1);
  return rows.map((line) => {
    const [file, row, column, word, kind, places] = line.split("\t");
    const workspace = new Workspace(model, { version: "", stdFolder: join(lib, "std") });
    const hover = hoverAt(
      workspace.open(join(lib, file)),
      [row - 1, Number(column)],
      workspace,
      DEFAULTS.hover,
    );
    const found = hover && `${relative(lib, hover.definition.path)}:${hover.definition.row + 1}`;
    const verdict = !found ? "missing" : places.split(" ").includes(found) ? "right" : "wrong";
    return {
      kind,
      verdict,
      detail: `${file}:${row}:${column} ${word}: ${found ?? "nothing"}, not ${places}`,
    };
  });
}

/** The percentage of rows, of one kind or of all, that have a verdict. */
export function share(scores, verdict, kind?) {
  const rows = scores.filter((score) => (kind ?? score.kind) === score.kind);
  return (100 * rows.filter((score) => score.verdict === verdict).length) / rows.length;
}
