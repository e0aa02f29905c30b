import { random } from "./random";

const NAMES = [
  "alpha",
  "Beta",
  "gamma",
  "Delta",
  "eps",
  "zeta",
  "Eta",
  '@"two words"',
  "iota",
  "Kappa",
  "mu",
  "nu",
];
const PATHS = ["std", "builtin", "root", "build_options", "pkg", "Lib", "a.zig", "B.zig", "data.zon"];
const FOLDERS = ["net/tcp.zig", "net/udp.zig", "../up.zig", "ui/view.zig", "ui/Menu.zig"];

export function randomOptions(seed) {
  const { pick, chance } = random(seed * 31 + 7);
  return {
    placement: pick(["auto", "auto", "top", "bottom", "in_place"]),
    groups: pick(["rebuild", "rebuild", "rebuild", "keep"]),
    aliases: pick(["after_parent", "after_parent", "after_imports", "ignore"]),
    sort_by: pick(["auto", "name", "path"]),
    case_sensitive: chance(30),
    pub_first: chance(30),
    group_by_directory: chance(30),
    embed_files: chance(30),
    keep_pub: chance(20),
  };
}

/** A valid Zig file, as `zig fmt` would leave it, with all that bears on organizing. */
export function randomFile(seed) {
  const { pick, chance, below, shuffle } = random(seed);
  const names = shuffle(NAMES).slice(0, 2 + below(NAMES.length - 1));
  let serial = 0;
  const comment = () => (chance(10) ? pick(["//#region r", "//#endregion"]) : `// note é ${serial++}`);

  const declarations = names.map((name, index) => {
    const value =
      index > 0 && chance(40)
        ? `${pick(names.slice(0, index))}${pick(["", ".x", ".y.z"])}`
        : pick([
            `@import("${pick([...PATHS, ...FOLDERS])}")`,
            `@import("${pick(PATHS)}").inner`,
            '@embedFile("a.txt")',
          ]);
    const type = value.startsWith("@import") && chance(10) ? ": type" : "";
    const end = pick(["", "", "", "", "", ` ${comment()}`, chance(40) ? " // zigtidy: skip" : ""]);
    const docs = chance(15) ? `/// About ${serial++}.\n` : "";
    return `${docs}${chance(25) ? "pub " : ""}const ${name}${type} =${chance(8) ? "\n    " : " "}${value};${end}`;
  });
  const others = Array.from({ length: below(5) }, () =>
    pick([
      `fn f${serial++}() void {\n    // inside\n}`,
      `var v${serial++}: u8 = 0;`,
      `const This${serial++} = @This();`,
      `const S${serial++} = struct {};`,
      `const t${serial++} =\n    \\\\const no = @import("no");\n;`,
      "test {}",
    ]),
  );
  const pieces = shuffle([...declarations, ...others]);
  if (chance(25)) pieces.splice(below(pieces.length + 1), 0, "width: u8,\nheight: u8,");
  if (chance(20)) {
    const tool = pick(["zigtidy", "zig fmt"]);
    const off = below(pieces.length);
    if (chance(80)) pieces.splice(off + 1 + below(3), 0, `// ${tool}: on`);
    pieces.splice(off, 0, `// ${tool}: off`);
  }

  const header = pick([
    "",
    "",
    "//! File.\n",
    "//! File.\n\n",
    "// Licence.\n",
    "// Licence.\n\n//! File.\n\n",
  ]);
  const gap = () => pick(["\n", "\n", "\n", "\n\n", "\n\n"]);
  const body = pieces.map((piece) => (chance(20) ? `${piece}${gap()}${comment()}` : piece) + gap());
  return `${header}${body.join("").trimEnd()}`;
}

/** A valid Zig file made of small paragraphs, in which many declarations have a reason to stay. */
export function randomParagraphs(seed) {
  const { pick, chance, below, shuffle } = random(seed);
  const names = [];
  let serial = 0;
  const declaration = () => {
    const base = names.length > 0 && chance(45) ? pick([names.at(-1), pick(names)]) : undefined;
    const name = `${pick([..."abMxyZ"])}${serial++}`;
    names.push(name);
    const value = base ? `${base}.x` : `@import("${pick([...PATHS, ...FOLDERS])}")`;
    const end = chance(12) ? pick([` // remark ${serial++}`, " // zigtidy: skip"]) : "";
    return `${chance(30) ? "pub " : ""}const ${name} = ${value};${end}`;
  };
  const code = () =>
    pick([`fn f${serial++}() void {}`, `const S${serial++} = struct {};`, `var v${serial++}: u8 = 0;`]);
  const paragraph = () => {
    const rows = Array.from({ length: pick([1, 1, 1, 2, 2, 3, 5]) }, () =>
      chance(18) ? code() : `${chance(6) ? `// lead ${serial++}\n` : ""}${declaration()}`,
    );
    const above = chance(40) ? pick([`// note ${serial++}\n`, `/// About ${serial++}.\n`]) : "";
    return `${above}${rows.join("\n")}${chance(6) ? `\n// under ${serial++}` : ""}`;
  };
  const paragraphs = Array.from({ length: 2 + below(6) }, paragraph);
  const header = pick(["", "", "//! File.\n\n", "// Licence.\n"]);
  return header + (chance(30) ? shuffle(paragraphs) : paragraphs).join("\n\n");
}

/** A valid Zig file like a library's root: paragraphs of imports, many under headings or all `pub`. */
export function randomExports(seed) {
  const { pick, chance, below } = random(seed);
  const names = [];
  let serial = 0;
  const declaration = (pubPercent) => {
    const base = names.length > 0 && chance(25) ? pick([names.at(-1), pick(names)]) : undefined;
    const name = `${pick([..."abMxyZ"])}${serial++}`;
    names.push(name);
    const value = base ? `${base}.x` : `@import("${pick([...PATHS, ...FOLDERS])}")`;
    const above = chance(18)
      ? pick([`// label ${serial++}\n`, `// label ${serial++}\n`, "/// About.\n"])
      : "";
    const end = chance(3) ? " // zigtidy: skip" : "";
    return `${above}${chance(pubPercent) ? "pub " : ""}const ${name} = ${value};${end}`;
  };
  const paragraph = () => {
    if (chance(15)) return `fn f${serial++}() void {}`;
    const pubPercent = pick([0, 0, 50, 100, 100]);
    const rows = Array.from({ length: 1 + below(4) }, () => declaration(pubPercent));
    const heading = chance(30) ? `// heading ${serial++}${pick(["\n", "\n", "\n", "\n\n"])}` : "";
    const tail = chance(10) ? pick([`\n// under ${serial++}`, `\nvar v${serial++}: u8 = 0;`]) : "";
    return heading + rows.join("\n") + tail;
  };
  return pick(["", "", "//! File.\n\n"]) + Array.from({ length: 2 + below(5) }, paragraph).join("\n\n");
}
