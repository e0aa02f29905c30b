import { readFileSync } from "node:fs";
import { join } from "node:path";
import { randomFile } from "./generate";
import { random } from "./random";
import { ROOT, STD } from "./toolchain";

const REAL = [
  ...["SemanticVersion.zig", "DoublyLinkedList.zig", "BitStack.zig", "buf_map.zig"].map((name) =>
    join(STD, name),
  ),
  join(ROOT, "test/sample/build.zig"),
].map((path) => readFileSync(path, "latin1"));
const SCRAPS = [
  ..."{}()[];,.:=\"'@\\|*?!\n\r\t\0\xff",
  ...`// /// //! \\\\ => .. @" const pub fn test struct enum{ error{ switch if else catch try break return asm`.split(
    " ",
  ),
  ...[
    "@import(",
    "@This()",
    "// zigtidy: off\n",
    "// zig fmt: on\n",
    "//#region\n",
    "//#endregion\n",
    "\n\n",
  ],
];

/** Zig with random damage, a byte per character; now and then only damage. */
export function mangled(seed) {
  const { pick, below, chance } = random(seed);
  let text = chance(10) ? "" : chance(50) ? randomFile(seed) : pick(REAL);
  for (let edits = text ? 1 + below(6) : below(200); edits > 0; edits--) {
    const at = below(text.length);
    const copied = text.slice(below(text.length)).slice(0, below(80));
    text =
      text.slice(0, at) +
      pick(["", copied, pick(SCRAPS), ` ${pick(SCRAPS)} `]) +
      text.slice(at + pick([0, 0, 1, below(40)]));
  }
  return chance(15) ? text.slice(0, below(text.length)) : text;
}
