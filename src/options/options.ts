import { count, flag, listOf, type Option, oneOf, option, readOptions, type Values } from "./schema";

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

const IMPORT_OPTIONS = {
  placement: oneOf("auto", "top", "bottom", "in_place"),
  groups: oneOf("rebuild", "keep"),
  aliases: oneOf("after_parent", "after_imports", "ignore"),
  sort_by: oneOf("auto", "name", "path"),
  case_sensitive: flag(false),
  pub_first: flag(false),
  group_by_directory: flag(false),
  embed_files: flag(false),
  keep_pub: flag(false),
};

/** Those of `setup()`. lua/zigtidy/config.lua repeats the defaults that it needs before the host is up. */
export const EDITOR_OPTIONS = {
  organize_on_save: option<boolean | string>(
    false,
    "true, false or a function",
    (value) => typeof value === "boolean" || value === LUA_FUNCTION,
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
  exclude: option<string[]>(
    [],
    "a list of .gitignore patterns",
    (list) => Array.isArray(list) && list.every((pattern) => typeof pattern === "string"),
  ),
};

export type ImportOptions = Values<typeof IMPORT_OPTIONS>;
export type EditorOptions = Values<typeof EDITOR_OPTIONS>;
export type HoverOptions = EditorOptions["hover"];

export const DEFAULTS: EditorOptions = readOptions(EDITOR_OPTIONS, {}, []);
