import {
  count,
  described,
  flag,
  listOf,
  type Option,
  oneOf,
  option,
  readOptions,
  text,
  texts,
  type Values,
} from "./schema";

export const CLOSABLE_FOLDS = ["imports", "comment", "region", "test", "function"] as const;

/** What the Lua side sends in place of a function. */
const LUA_FUNCTION = "<function>";

const isText = (value: unknown): boolean =>
  typeof value === "string" && value !== "" && value !== LUA_FUNCTION;
const program = (name: string): Option<string> => option(name, "the name or path of a program", isText);
const keys = option<string | false>(
  false,
  "a key sequence or false",
  (value) => value === false || isText(value),
);

/** `native`, or `arch-os-abi` with any versions. It cannot start with a dash, so it cannot act as a flag. */
const TARGET_TRIPLE = /^(native|\w+(-\w[\w.]*){1,3})$/;

export const IMPORT_OPTIONS = {
  placement: described(
    oneOf("auto", "top", "bottom", "in_place"),
    "Where imports gather: where most of them are, under the header, after the last code, or nowhere.",
  ),
  groups: described(
    oneOf("rebuild", "keep"),
    "Whether to make groups of std, packages and files, or only to sort inside each paragraph.",
  ),
  aliases: described(
    oneOf("after_parent", "after_imports", "ignore"),
    "Whether an alias follows its import, goes into a last group, or counts as other code.",
  ),
  sort_by: described(
    oneOf("auto", "name", "path"),
    'What imports sort by. "auto" is the name, unless a file\'s path holds a slash.',
  ),
  case_sensitive: described(flag(false), "Capitals sort first."),
  pub_first: described(flag(false), "In each group, pub imports come first."),
  group_by_directory: described(flag(false), "Two or more files of one directory form a group."),
  embed_files: described(flag(false), "@embedFile declarations count as imports, in a group after files."),
  keep_pub: described(flag(false), "No pub declaration moves. The others sort around them."),
};

/** Those of `setup()`. lua/zigtidy/config.lua repeats the defaults that it needs before the host is up. */
export const EDITOR_OPTIONS = {
  organize_on_save: option<boolean | string>(
    false,
    'true, false, "added" or a function',
    (value) => typeof value === "boolean" || value === "added" || value === LUA_FUNCTION,
  ),
  timeout_ms: count(1000),
  keymaps: {
    organize: keys,
    remove_unused: keys,
    add_import: keys,
    add_missing: keys,
    hover: keys,
    select_expand: keys,
    select_shrink: keys,
  },
  imports: IMPORT_OPTIONS,
  diagnostics: { order: flag(false), unused: flag(false) },
  lsp: flag(true),
  /** The older name of `lsp`. The server is attached unless one of them is false. */
  code_actions: flag(true),
  completion: flag(true),
  hover: { members: oneOf("fields", "public"), layout: flag(true), max_members: count(50) },
  fold: { enable: oneOf<boolean | "always">(true, false, "always"), close_on_open: listOf(CLOSABLE_FOLDS) },
  auto_build: flag(true),
  node: program("node"),
  zig: program("zig"),
};

/** Those of zigtidy.json. It comes with other people's code, so it must never name a program. */
export const PROJECT_OPTIONS = {
  imports: IMPORT_OPTIONS,
  exclude: described(
    texts("a list of .gitignore patterns"),
    "Files to leave alone, in .gitignore's syntax, from the folder of this file.",
  ),
  target: described(
    text('a target as for zig -target, such as "thumb-freestanding-eabi"', TARGET_TRIPLE),
    "The target for hover, as for zig -target, where that of build.zig cannot be read.",
  ),
  $schema: described(text("a path or a URL"), "Where editors find this schema. zigtidy does not read it."),
};

export type ImportOptions = Values<typeof IMPORT_OPTIONS>;
export type EditorOptions = Values<typeof EDITOR_OPTIONS>;
export type HoverOptions = EditorOptions["hover"];

export const DEFAULTS: EditorOptions = readOptions(EDITOR_OPTIONS, {}, []);
