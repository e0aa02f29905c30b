/**
 * Every function that the host calls in Neovim, as far as it uses it. A name is a path under `vim`, or a function
 * of the shim. test/editor/signatures.test.ts checks that each exists.
 */
import type { BufferFacts, Cursor } from "./facts";

export type Signatures = Api & Vimscript & Library & Shim;

/** A Lua function, which only Neovim can make: see `asking` and `running` in calls.ts. */
export type Callback =
  { $ask: string; args: unknown; buffer: number | false } | { $run: Calls; guard: Checks };

type Calls = unknown[][];
type Checks = [call: unknown[], gives: unknown][];
/** Bytes, if it is not all ASCII. */
export type Line = string | Uint8Array;

/** The options that are read or set. */
export interface OptionValues {
  cmdheight: number;
  columns: number;
  fileignorecase: boolean;
  foldenable: boolean;
  foldexpr: string;
  foldlevel: number;
  foldlevelstart: number;
  foldmethod: string;
  foldtext: string;
  lines: number;
  modifiable: boolean;
  modified: boolean;
  selection: string;
  undolevels: number;
}

export type OptionScope = { scope?: string; buf?: number };

export interface Autocommand {
  group?: string;
  buffer?: number;
  pattern?: string | string[];
  once?: boolean;
  nested?: boolean;
  callback: Callback;
}

export interface Command {
  cmd: string;
  args?: string[];
  bang?: boolean;
  range?: number[];
  reg?: string;
  magic?: { file: boolean; bar: boolean };
  mods?: Record<string, boolean>;
}

export type Border = (string | [character: string, group: string])[];

export interface WindowConfig {
  width: number;
  height: number;
  anchor: string;
  border?: Border | string;
}

export interface WindowView {
  lnum: number;
  topline: number;
}

export type Position = [buffer: number, line: number, column: number, offset: number];

export interface UndoEntry {
  seq: number;
  /** Set if the buffer was written in this state. */
  save?: number;
  alt?: UndoEntry[];
}

/** The shim's table of fold levels, which has shifted with each edit. Rows count from 1. */
export interface TableState {
  count: number;
  /** The rows that edits have touched. */
  first?: number;
  last?: number;
}

interface Api {
  "api.nvim_buf_clear_namespace"(buffer: number, namespace: number, start: number, end: number): void;
  "api.nvim_buf_delete"(buffer: number, how: { force?: boolean }): void;
  "api.nvim_buf_get_changedtick"(buffer: number): number;
  "api.nvim_buf_get_lines"(buffer: number, start: number, end: number, isStrict: boolean): string[];
  "api.nvim_buf_get_name"(buffer: number): string;
  "api.nvim_buf_get_text"(buffer: number, ...range: [...TextRange, object]): string[];
  "api.nvim_buf_is_loaded"(buffer: number): boolean;
  "api.nvim_buf_is_valid"(buffer: number): boolean;
  "api.nvim_buf_line_count"(buffer: number): number;
  "api.nvim_buf_set_extmark"(buffer: number, namespace: number, ...at: [...Cursor, object]): number;
  "api.nvim_buf_set_keymap"(buffer: number, mode: string, keys: string, action: string, how: object): void;
  "api.nvim_buf_set_lines"(buffer: number, start: number, end: number, isStrict: boolean, to: Line[]): void;
  "api.nvim_buf_set_mark"(buffer: number, mark: string, line: number, column: number, how: object): boolean;
  "api.nvim_buf_set_text"(buffer: number, ...range: [...TextRange, Line[]]): void;
  "api.nvim_buf_set_var"(buffer: number, name: string, value: unknown): void;
  "api.nvim_clear_autocmds"(which: { group: string; buffer: number }): void;
  "api.nvim_cmd"(command: Command, how: object): string;
  "api.nvim_create_augroup"(name: string, how: { clear?: boolean }): number;
  "api.nvim_create_autocmd"(events: string | string[], how: Autocommand): number;
  "api.nvim_create_namespace"(name: string): number;
  "api.nvim_del_augroup_by_name"(name: string): void;
  "api.nvim_exec_autocmds"(event: string, which: Omit<Autocommand, "callback"> & { modeline: boolean }): void;
  "api.nvim_get_current_buf"(): number;
  "api.nvim_get_current_win"(): number;
  "api.nvim_get_option_info2"(name: string, scope: OptionScope): { last_set_sid: number };
  "api.nvim_get_option_value"(name: keyof OptionValues, scope: OptionScope): unknown;
  "api.nvim_get_runtime_file"(pattern: string, all: boolean): string[];
  "api.nvim_get_vvar"(name: string): unknown;
  "api.nvim_list_bufs"(): number[];
  "api.nvim_set_option_value"(name: string, value: unknown, scope: OptionScope): void;
  "api.nvim_set_vvar"(name: string, value: unknown): void;
  "api.nvim_win_close"(window: number, force: boolean): void;
  "api.nvim_win_get_config"(window: number): WindowConfig;
  "api.nvim_win_get_cursor"(window: number): Cursor;
  "api.nvim_win_get_var"(window: number, name: string): unknown;
  "api.nvim_win_is_valid"(window: number): boolean;
  "api.nvim_win_set_buf"(window: number, buffer: number): void;
  "api.nvim_win_set_config"(window: number, config: object): void;
  "api.nvim_win_set_cursor"(window: number, cursor: Cursor): void;
  "api.nvim_win_set_var"(window: number, name: string, value: unknown): void;
  "api.nvim_win_text_height"(window: number, range: object): { all: number };
}

export type TextRange = [startRow: number, startColumn: number, endRow: number, endColumn: number];

interface Vimscript {
  "fn.bufadd"(path: string): number;
  "fn.bufload"(buffer: number): void;
  "fn.bufloaded"(path: string): 0 | 1;
  "fn.bufnr"(): number;
  "fn.call"(callback: Callback, args: unknown[]): unknown;
  "fn.changenr"(): number;
  "fn.complete_info"(keys: ["mode"]): { mode: string };
  "fn.exists"(name: string): number;
  "fn.filter"(list: number[], expression: string): number[];
  "fn.foldlevel"(line: number): number;
  "fn.getbufvar"(buffer: number, name: string, fallback?: unknown): unknown;
  "fn.getcompletion"(start: string, kind: string): string[];
  "fn.getcwd"(window?: number): string;
  "fn.getline"(first: number, last: "$"): string[];
  "fn.getmarklist"(buffer?: number): { mark: string; pos: Position }[];
  "fn.getpid"(): number;
  "fn.getpos"(mark: string): Position;
  "fn.getwinvar"(window: number, name: string, fallback?: unknown): unknown;
  "fn.has"(feature: string): 0 | 1;
  "fn.insert"(list: number[], item: number): number[];
  "fn.line"(place: string, window?: number): number;
  "fn.maparg"(keys: string, mode: string, isAbbreviation: boolean, asTable: true): object;
  "fn.mode"(): string;
  "fn.screenpos"(window: number, line: number, column: number): { row: number };
  "fn.setbufvar"(buffer: number, name: string, value: unknown): void;
  "fn.setpos"(mark: string, position: Position): number;
  "fn.setqflist"(list: [], action: " ", what: { title: string; items: object[] }): number;
  "fn.setwinvar"(window: number, name: string, value: unknown): void;
  "fn.timer_start"(ms: number, callback: Callback, how: { repeat: number }): number;
  "fn.undotree"(buffer: number): { seq_cur: number; seq_last: number; entries: UndoEntry[] };
  "fn.win_findbuf"(buffer: number): number[];
  "fn.win_gettype"(): string;
  "fn.winheight"(window: number): number;
  "fn.winline"(): number;
  "fn.winrestview"(view: WindowView): void;
  "fn.winsaveview"(): WindowView;
  "fn.winwidth"(window: number): number;
}

interface Library {
  /** Private, so it is tried once before it is relied on. */
  _foldupdate(window: number, top: number, bottom: number): void;
  "diagnostic.reset"(namespace: number, buffer: number): void;
  "diagnostic.set"(namespace: number, buffer: number, diagnostics: object[]): void;
  "keymap.del"(mode: string, keys: string, where: { buffer: number }): void;
  "lsp.buf.hover"(): void;
  "lsp.util.apply_workspace_edit"(edit: object, encoding: string): void;
  "lsp.util.open_floating_preview"(lines: string[], syntax: string, how: object): number;
  schedule(callback: Callback): void;
  startswith(text: unknown, start: string): boolean;
  tbl_get(table: unknown, ...keys: string[]): unknown;
  "ui.select"(labels: string[], how: { prompt: string; kind?: string }, onChoice: Callback): void;
  "uv.fs_utime"(path: string, accessed: number, modified: number): void;
}

interface Shim {
  "zigtidy.config.is_zig"(buffer: number): boolean;
  "zigtidy.folds.close"(starts: number[], wanted: number[] | false): number[];
  "zigtidy.folds.drop"(buffer: number): void;
  "zigtidy.folds.keep"(buffer: number): boolean;
  "zigtidy.folds.state"(buffer: number): TableState;
  "zigtidy.folds.store"(buffer: number, row: number, cells: unknown[]): void;
  "zigtidy.host.count_writing"(change: 1 | -1): void;
  "zigtidy.host.say"(text: string, level: number): void;
  "zigtidy.host.stop"(): void;
  "zigtidy.lsp.is_served"(buffer: number, method: string): boolean;
  "zigtidy.lsp.match_encoding"(buffer: number): void;
  "zigtidy.lsp.serve"(buffer: number, capabilities: object | false, folders?: object[]): void;
  "zigtidy.mirror.describe"(buffer: number): BufferFacts | null;
  "zigtidy.request.ask"(
    name: string,
    args: unknown,
    buffer: number | false,
    graceMs?: false,
    callback?: false,
    isWhole?: boolean,
  ): void;
  "zigtidy.request.holds"(guard: Checks): boolean;
  "zigtidy.request.run_in"(scope: "win" | "buf", handle: number, calls: Calls): unknown[];
  "zigtidy.request.wait"(name: string, args: object): unknown;
  "zigtidy.wiring.install"(): void;
  "zigtidy.wiring.map_keys"(buffer: number): void;
  "zigtidy.wiring.run"(name: string, argument: string | false, buffer: false, hasBang: boolean): void;
}
