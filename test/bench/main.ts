import { cpus } from "node:os";
import { join } from "node:path";
import { loadParser } from "../../src/workspace/files/grammar";
import { scoreAddImport } from "./add-import-score";
import { scoreHover, share } from "./hover-score";
import { measureSpeed } from "./speed";

const [setting, part] = [JSON.parse(process.argv[2]), process.argv[3]];

function printTable(heading, rows) {
  const table = [heading, heading.map(() => "---"), ...rows];
  console.log(`${table.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`);
}

async function measureAccuracy() {
  const parser = await loadParser();
  const scores = scoreHover(join(setting.root, "test/fixtures/definitions.tsv"), setting.lib, parser);
  printTable(
    ["Hover", "Rows", "Right", "No answer", "Wrong"],
    ["name", "member", "dot", undefined].map((kind) => [
      kind ?? "all",
      scores.filter((score) => (kind ?? score.kind) === score.kind).length,
      ...["right", "missing", "wrong"].map((verdict) => `${share(scores, verdict, kind).toFixed(2)}%`),
    ]),
  );
  const lines = await scoreAddImport(join(setting.lib, "std"), parser, 600);
  const percent = (some, test) => `${((100 * some.filter(test).length) / some.length).toFixed(1)}%`;
  printTable(
    ["Adding again", "Lines", "Offered", "Offered first"],
    Object.entries({
      imports: lines.filter(({ isAlias }) => !isAlias),
      aliases: lines.filter(({ isAlias }) => isAlias),
      all: lines,
    }).map(([name, some]) => [
      name,
      some.length,
      percent(some, ({ rank }) => rank >= 0),
      percent(some, ({ rank }) => rank === 0),
    ]),
  );
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
if (part !== "accuracy") printTable(["Work", "zigtidy", "Peer", "Ratio", "Target"], measureSpeed(setting));
if (part !== "speed") measureAccuracy();
