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
  private readonly states = new Map<new () => object, object>();

  constructor(readonly parser: Parser) {
    this.workspaces = new Workspaces(parser);
  }

  /** What a feature keeps between requests: one object of its own class, made at first use. */
  state<T extends object>(State: new () => T): T {
    if (!this.states.has(State)) this.states.set(State, new State());
    return this.states.get(State) as T;
  }

  configure(given: unknown): void {
    this.problems = [];
    this.options = readOptions(EDITOR_OPTIONS, given, this.problems);
    this.workspaces.configure(this.options);
  }
}
