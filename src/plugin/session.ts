import type { Parser } from "web-tree-sitter";
import { Refusal } from "../analyzer/refusal";
import { Source } from "../analyzer/syntax/source";
import { DEFAULTS, EDITOR_OPTIONS, type EditorOptions, type ImportOptions } from "../options/options";
import { type Problem, readOptions } from "../options/schema";
import { loadParser } from "../workspace/grammar";
import { projectImportOptions } from "../workspace/project-options";
import { notUtf8 } from "../workspace/text-file";
import { type BufferState, Mirrors } from "./mirrors";

export interface Request {
  buffer?: BufferState;
  /** Other buffers whose text is not on disk. */
  unsaved?: BufferState[];
}

export interface BufferRequest extends Request {
  buffer: BufferState;
}

/** What the host holds for one Neovim. */
export class Session {
  readonly mirrors = new Mirrors();
  options: EditorOptions = DEFAULTS;
  problems: Problem[] = [];
  private latest: Source | undefined;

  static async start(): Promise<Session> {
    return new Session(await loadParser());
  }

  private constructor(readonly parser: Parser) {}

  configure(given: unknown): void {
    this.problems = [];
    this.options = readOptions(EDITOR_OPTIONS, given, this.problems);
  }

  receive({ buffer, unsaved = [] }: Request): void {
    for (const state of buffer ? [buffer, ...unsaved] : unsaved) this.mirrors.update(state);
  }

  source({ id, path }: BufferState): Source {
    const text = this.mirrors.text(id);
    if (this.latest?.tokens.text !== text || this.latest.path !== path) {
      this.latest = new Source(text, this.parser, path);
    }
    return this.latest;
  }

  /** The options to edit a buffer's imports by. Throws a `Refusal` rather than guess at wrong ones. */
  importOptions({ path, encoding }: BufferState): ImportOptions {
    if (/^(utf-16|utf-32|ucs-)/.test(encoding)) throw notUtf8();
    const project = path ? projectImportOptions(path) : undefined;
    const problem = this.problems.find(({ path }) => /^imports\b/.test(path));
    if (problem && !project) throw new Refusal(`option ${problem.message}`);
    return project ?? this.options.imports;
  }
}
