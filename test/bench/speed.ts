import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { random } from "../support/random";
import { editorRunner, median } from "./in-editor";

const repeat = (count, work) => Array.from({ length: count }, work);
const ms = (value) => `${value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0)} ms`;

/** Half imports and half aliases of them, shuffled. */
function shuffled(count) {
  const pair = (_, index) => [
    `const m${index} = @import("m${index}.zig");`,
    `const A${index} = m${index}.A;`,
  ];
  return random(1).shuffle(repeat(count / 2, pair).flat());
}

/** Each alias built on the one under it. */
function reversedChain(count) {
  return repeat(count, (_, index) =>
    index ? `const a${index} = a${index - 1}.b;` : 'const a0 = @import("a.zig");',
  ).reverse();
}

/** Two imports out of order, over 10 MB of table. */
const hugeFile = () => [
  'const b = @import("b.zig");',
  'const a = @import("a.zig");',
  "",
  "pub const table = .{ a, b,",
  ...repeat(200_000, () => "    0x00, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07,"),
  "};",
];

/** The same over 10 MB of short declarations. */
const manyDeclarations = () => [
  ...hugeFile().slice(0, 3),
  ...repeat(325_000, (_, index) => `pub const v${index}: u32 = ${index};`),
];

/** The tables of the editor's speed. */
export function measureSpeed(setting) {
  const { lib, zls } = setting;
  const scratch = mkdtempSync(join(tmpdir(), "zigtidy-bench-"));
  const std = (name) => join(lib, "std", name);
  writeFileSync(join(scratch, "zls.json"), JSON.stringify({ zig_lib_path: lib }));

  const inEditor = editorRunner(setting, scratch);
  const generated = (lines) => {
    writeFileSync(join(scratch, "generated.zig"), `${lines.join("\n")}\n`);
    return join(scratch, "generated.zig");
  };
  const besideZls = (label, work, file, how = {}) => {
    const [own, peer] = [inEditor(work, file, how), zls && inEditor(work, file, { ...how, tool: "zls" })];
    return [label, ms(own), peer ? ms(peer) : "", peer ? `${(own / peer).toFixed(2)} ×` : ""];
  };
  const eachWork = (names, when, how?) =>
    names.flatMap((name) =>
      ["organize", "folds", "hover"].map((work) =>
        besideZls(`${work} ${when}, ${name}`, work, std(name), how),
      ),
    );
  const alone = (label, work, file, how?) => [label, ms(median(repeat(9, () => inEditor(work, file, how))))];

  const beside = [
    ...eachWork(["Uri.zig", "mem.zig", "Io/Threaded.zig"], "after an edit"),
    besideZls("folds after inserting a line, Io/Threaded.zig", "folds", std("Io/Threaded.zig"), {
      inserts: true,
    }),
    ...eachWork(["mem.zig", "Io/Threaded.zig"], "half a second after an edit", { pause: 500 }),
    besideZls("organize and apply 10,000 shuffled imports and aliases", "apply", generated(shuffled(10_000))),
  ];
  const growth = Object.entries({ shuffled, "reversed chain": reversedChain }).map(([name, make]) => {
    const [some, more] = [10_000, 100_000].map((count) => inEditor("apply", generated(make(count))));
    return [name, ms(some), ms(more), `${(more / some).toFixed(1)} ×`];
  });
  const saves = Object.entries({ table: hugeFile, declarations: manyDeclarations }).map(([name, make]) => {
    const runs = repeat(3, () =>
      inEditor("first_save", generated(make()), { options: { organize_on_save: true } }),
    );
    return { name, time: median(runs.map(([time]) => time)), size: median(runs.map(([, size]) => size)) };
  });
  const withHints = { options: { diagnostics: { order: true, unused: true } } };
  const cost = [
    alone("added to Neovim's start, with setup()", "start", std("")),
    ...["Uri.zig", "Io/Threaded.zig"].flatMap((name) => [
      alone(`blocked on opening the first Zig file, ${name}`, "open", std(name)),
      alone("longest stall until its folds are there", "stall", std(name)),
    ]),
    alone(
      "first hover into std, to an open float",
      "first_hover",
      generated(['const std = @import("std");', "const List = std.ArrayList(u8);"]),
    ),
    ...saves.map(({ name, time }) => [`first save of 10 MB of ${name}`, ms(time)]),
    [
      "stall after an edit of the table, with diagnostics on and none to show",
      ms(inEditor("stall_after_edits", generated(hugeFile().with(0, "")), withHints)),
    ],
  ];
  const memory = [
    ...inEditor("memory", std("Io/Threaded.zig")),
    ...saves.map(({ name, size }) => [`with 10 MB of ${name} open and saved`, size]),
  ];
  rmSync(scratch, { recursive: true });
  return [
    { heading: ["Work", "zigtidy", "ZLS", "Ratio"], rows: beside },
    { heading: ["Organize and apply", "10,000 lines", "100,000 lines", "Ratio"], rows: growth },
    { heading: ["Cost to the editor", "Time"], rows: cost },
    { heading: ["The host's memory", "Size"], rows: memory.map(([label, size]) => [label, `${size} MB`]) },
  ];
}
