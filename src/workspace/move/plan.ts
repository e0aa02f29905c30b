import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { MAX_FILE_BYTES } from "../../analyzer/limits";
import { respell } from "../../analyzer/move/paths";
import { Refusal } from "../../analyzer/refusal";
import { encode } from "../../analyzer/syntax/bytes";
import type { Edit } from "../../analyzer/syntax/edits";
import type { Source } from "../../analyzer/syntax/source";
import type { Tokens } from "../../analyzer/syntax/tokens";
import { realPath, statFile } from "../files/disk";
import type { Workspace } from "../workspace";
import { yieldToEventLoop } from "../yield";
import { type Move, Moves } from "./moves";
import { referencesIn, spell } from "./references";
import { type Listing, listAround } from "./search";

const ESCAPED_PATH = /(@import|@embedFile|\.path)\(\s*"[^"\n]*\\/;

export interface FileEdits {
  /** The real path that the file has now. */
  path: string;
  /** Its unsaved text, if it has any, else that on disk. */
  tokens: Tokens;
  edits: Edit[];
}

export interface MovePlan {
  files: FileEdits[];
  /** The links that were come across. */
  links: string[];
}

/**
 * The strings to change so that, once files or folders have moved, each names what it named before.
 * Throws a `Refusal` if that cannot be done. `current` is the editor's folder.
 */
export async function planMove(all: Move[], current: string, workspace: Workspace): Promise<MovePlan> {
  const moves = new Moves(all);
  const listed = new Map<string, Listing>();
  for (const { from } of all) await listAround(moves.now(from), current, listed);
  const listings = [...listed.values()];
  const unsaved = [...workspace.unsaved.keys()].filter((path) => path.endsWith(".zig"));
  const paths = new Set([...listings.flatMap(({ sources }) => sources), ...unsaved]);

  // A file that is linked has one text, and a folder for each of its names.
  const wanted = new Map<string, { tokens: Tokens; spellings: Map<number, string> }>();
  for (const path of paths) {
    await yieldToEventLoop();
    const source = concerned(path, moves, workspace);
    if (!source) continue;
    const file = wanted.get(realPath(path)) ?? { tokens: source.tokens, spellings: new Map() };
    wanted.set(realPath(path), file);
    for (const reference of referencesIn(source, moves, workspace)) {
      const spelling = spell(reference, moves, workspace);
      if (spelling === undefined) continue;
      if ((file.spellings.get(reference.token) ?? spelling) !== spelling)
        throw new Refusal(
          `"${reference.path}" in ${basename(path)} is read from two folders, and cannot suit both`,
        );
      file.spellings.set(reference.token, spelling);
    }
  }
  const files = [...wanted].map(([path, { tokens, spellings }]) => ({
    path,
    tokens,
    edits: respell(tokens, spellings),
  }));
  return {
    files: files.filter(({ edits }) => edits.length > 0),
    links: listings.flatMap(({ links }) => links),
  };
}

/** A file, unless it plainly neither moves nor names what does. */
function concerned(path: string, moves: Moves, workspace: Workspace): Source | undefined {
  const text = workspace.unsavedText(path) ?? readable(path);
  if (text === undefined) return undefined;
  const before = moves.before(path);
  const isNamed =
    moves.all.some(({ from }) => text.includes(encode(basename(from)))) || ESCAPED_PATH.test(text);
  // A link to a file that moves has the text that is about to change.
  const isMoved = [before, moves.before(realPath(path))].some((name) => moves.after(name) !== name);
  if (!isMoved && !isNamed) return undefined;
  const source = workspace.open(path);
  if (!source) throw new Refusal(`${path} cannot be read as Zig`);
  return source;
}

function readable(path: string): string | undefined {
  const size = statFile(path)?.size;
  if (size !== undefined && size > MAX_FILE_BYTES) throw new Refusal(`${path} is too large to search`);
  try {
    return size === undefined ? undefined : readFileSync(path, "latin1");
  } catch {
    return undefined;
  }
}
