import type { Parser } from "web-tree-sitter";
import { DEFAULTS, EDITOR_OPTIONS, type EditorOptions } from "../options/options";
import { type Problem, readOptions } from "../options/schema";
import { Mirrors } from "./wire/mirrors";
import { Workspaces } from "./workspaces";

/** What the features of one Neovim share. */
export class Session {
  readonly mirrors = new Mirrors();
  readonly workspaces: Workspaces;
  options: EditorOptions = DEFAULTS;
  problems: Problem[] = [];

  constructor(readonly parser: Parser) {
    this.workspaces = new Workspaces(parser);
  }

  configure(given: unknown): void {
    this.problems = [];
    this.options = readOptions(EDITOR_OPTIONS, given, this.problems);
    this.workspaces.configure(this.options);
  }
}
