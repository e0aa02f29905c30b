import { random } from "./random";

const TYPED = [
  "{",
  "}",
  "(",
  ");",
  "// c",
  "/// é",
  "//#region r",
  "//#endregion",
  '"',
  "fn g() void {<CR>x();<CR>}",
  'const i = @import("i");',
];

/** Keys that edit a buffer in many ways, each sequence ending in Normal mode. */
export function randomEdits(seed, count, more = []) {
  const { pick, below } = random(seed);
  const moves = () => [
    `o${pick(TYPED)}<Esc>`,
    `O${pick(TYPED)}<Esc>`,
    `A${pick(TYPED)}<Esc>`,
    `cc${pick(TYPED)}<Esc>`,
    "I<BS><Esc>",
    "wi<CR><Esc>",
    ...[
      "dd",
      "3dd",
      "J",
      "x",
      "yyp",
      "4yyP",
      "Vj>",
      "u",
      "uu",
      "<C-r>",
      "g-",
      ":silent! foldclose<CR>",
      "zv",
    ],
    ":silent! move +3<CR>",
    ":silent! .,+5sort<CR>",
    ":silent! .,+9s/, /,\\r/g<CR>",
    ":silent! .,+9s/{\\n/{/<CR>",
    ":silent! .,+9g/;/d<CR>",
    ":silent ZigOrganizeImports<CR>",
    `:lua vim.api.nvim_buf_set_lines(0, 0, ${below(4)}, false, { "// a", "// b" })<CR>`,
    ...more,
  ];
  return Array.from({ length: count }, () => [`${1 + below(99)}%`, pick(moves())]);
}
