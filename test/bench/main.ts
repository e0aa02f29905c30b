import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { loadParser } from "../../src/workspace/files/grammar";
import { measureAddImport } from "./add-import-score";
import { measureCommandLine } from "./cli";
import { measureCompletion } from "./completion";
import { measureFigures } from "./figures";
import { compareHover } from "./hover-projects";
import { scoreHover, share } from "./hover-score";
import { measureMoves } from "./move";
import { measureSpeed } from "./speed";
import { measureTypes } from "./types-score";

const [setting, part, ...given] = [JSON.parse(process.argv[2]), ...process.argv.slice(3)];

/** Each gives one table or several. */
const OF_STD = {
  speed: () => measureSpeed(setting),
  cli() {
    const scratch = mkdtempSync(join(tmpdir(), "zigtidy-bench-"));
    process.on("exit", () => rmSync(scratch, { recursive: true }));
    return measureCommandLine(setting, scratch);
  },
  accuracy: async () => [
    await measureDefinitions(),
    await measureTypes(setting),
    await measureAddImport(setting, join(setting.lib, "std")),
  ],
};
const OF_FOLDER = {
  add: (folder) => measureAddImport(setting, folder),
  hover: (folder) => compareHover(setting, folder),
  misses: async (folder) => ({
    heading: ["No hover"],
    rows: (await compareHover(setting, folder)).misses.map((miss) => [miss]),
  }),
  completion: (folder) => measureCompletion(setting, folder),
  move: (folder) => measureMoves(setting, folder),
  figures: (folder) => measureFigures(setting, folder),
};

async function measureDefinitions() {
  const scores = scoreHover(
    join(setting.root, "test/fixtures/definitions.tsv"),
    setting.lib,
    await loadParser(),
  );
  return {
    heading: ["Hover", "Rows", "Right", "No answer", "Wrong"],
    rows: ["name", "member", "dot", undefined].map((kind) => [
      kind ?? "all",
      scores.filter((score) => (kind ?? score.kind) === score.kind).length,
      ...["right", "missing", "wrong"].map((verdict) => `${share(scores, verdict, kind).toFixed(2)}%`),
    ]),
  };
}

function print(tables) {
  for (const { heading, rows } of [tables].flat()) {
    const table = [heading, heading.map(() => "---"), ...rows];
    console.log(`${table.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`);
  }
}

async function main() {
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
  if (!part || part in OF_STD) {
    for (const measure of part ? [OF_STD[part]] : Object.values(OF_STD)) print(await measure());
  } else if (part in OF_FOLDER && given.length > 0) {
    for (const folder of given) {
      console.log(`${folder}\n`);
      print(await OF_FOLDER[part](resolve(process.env.INIT_CWD ?? "", folder)));
    }
  } else {
    const [whole, ofFolder] = [OF_STD, OF_FOLDER].map((parts) => Object.keys(parts).join(" | "));
    console.error(`Usage: npm run bench [${whole}]\n       npm run bench (${ofFolder}) FOLDER...`);
    process.exitCode = 2;
  }
}

main();
