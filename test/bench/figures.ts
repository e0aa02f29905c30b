import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Kind } from "../../src/analyzer/syntax/scan";
import { Prober } from "../../src/workspace/compiler/prober";
import { Zig } from "../../src/workspace/compiler/zig";
import { realPath } from "../../src/workspace/files/disk";
import { loadParser } from "../../src/workspace/files/grammar";
import { findZigFiles } from "../../src/workspace/files/walk";
import { ProjectModel } from "../../src/workspace/model";
import { settledHover } from "../support/hovering";
import { random } from "../support/random";
import { editorRunner, median } from "./in-editor";

const COLD_RUNS = 15;
/** A `zig` that notes how many seconds each run takes. */
const TIMER = `#!/bin/bash
TIMEFORMAT=%R
{ time "$(cat "$0.path")" "$@" 2>&3; } 3>&2 2>> "$0.$1"
`;

/**
 * Hovers a seeded sample of a project's types in one Neovim, each twice, from the key press to the filled float.
 * Then, for the first few with figures, times the compiler alone on the same question with an empty cache.
 */
export async function measureFigures(setting, folder, count = Number(process.env.TYPES ?? 100)) {
  const scratch = mkdtempSync(join(tmpdir(), "zigtidy-bench-"));
  const model = new ProjectModel(await loadParser());
  const places = random(1)
    .shuffle(typeNamesIn(realPath(folder), model))
    .slice(0, count);
  const options = { keymaps: { hover: "K" } };
  const results = editorRunner(setting, scratch)("figures", "", { places, options }).map((result, index) => ({
    ...result,
    place: places[index],
  }));
  const answered = results.filter((result) => result.new.line?.startsWith("size"));

  const zig = new Zig(setting.zig, realPath(folder));
  await zig.settled;
  const colds = [];
  for (const [index, { place }] of answered.slice(0, COLD_RUNS).entries()) {
    const program = join(scratch, `zig${index}`);
    writeFileSync(program, TIMER, { mode: 0o755 });
    writeFileSync(`${program}.path`, setting.zig);
    const prober = new Prober();
    const { hover, workspace } = await settledHover({ model, zig }, place.path, [place.row, place.column]);
    await prober.complete(hover, workspace, { program, folder: zig.folder });
    prober.close();
    const log = [`${program}.build-obj`, `${program}.test`].find(existsSync);
    colds.push(1000 * Number.parseFloat(readFileSync(log, "utf8")));
  }
  rmSync(scratch, { recursive: true });

  const share = (pattern) =>
    `${((100 * results.filter((result) => pattern.test(result.new.line ?? "")).length) / results.length).toFixed(0)}%`;
  const cold = median(colds);
  const waits = ["new", "known"].map((kind) => median(answered.map((result) => result[kind].ms)));
  return {
    heading: [
      "Project",
      "Types",
      "Figures",
      "Need a missing package or header",
      "Generic or comptime",
      "Empty cache",
      "New type",
      "Ratio",
      "Known type",
      "Ratio",
    ],
    rows: [
      [
        basename(folder),
        results.length,
        share(/^size/),
        share(/not found/),
        share(/generic parameter|comptime/),
        `${cold.toFixed(0)} ms`,
        ...waits.flatMap((wait) => [`${wait.toFixed(0)} ms`, `${(wait / cold).toFixed(2)} ×`]),
      ],
    ],
  };
}

/** The places of `const Name = struct`, `union` or `enum`, at any depth. */
function typeNamesIn(folder, { sources }) {
  const walk = { ignores: true, isExcluded: () => false, onFailure: console.error };
  return findZigFiles([folder], walk).flatMap(({ path }) => {
    const tokens = sources.read(path)?.tokens;
    return Array.from({ length: tokens?.count ?? 0 }, (_, token) => token)
      .filter((token) => tokens.kind(token) === Kind.Word && isTypeName(tokens, token))
      .map((token) => ({
        path,
        row: tokens.row(token),
        column: tokens.start(token) - tokens.lineStart(tokens.row(token)),
      }));
  });
}

function isTypeName(tokens, token) {
  const keyword = token + (/^(extern|packed)$/.test(tokens.slice(token + 2)) ? 3 : 2);
  return (
    tokens.is(token - 1, "const") &&
    tokens.is(token + 1, "=") &&
    /^(struct|union|enum)$/.test(tokens.slice(keyword))
  );
}
