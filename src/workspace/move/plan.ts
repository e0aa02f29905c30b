import { basename, extname } from "node:path";
import { MAX_FILE_BYTES } from "../../analyzer/limits";
import { respell } from "../../analyzer/move/paths";
import { Refusal } from "../../analyzer/refusal";
import { encode } from "../../analyzer/syntax/bytes";
import type { Edit } from "../../analyzer/syntax/edits";
import { isFilePath } from "../../analyzer/syntax/import-path";
import type { Source } from "../../analyzer/syntax/source";
import type { Tokens } from "../../analyzer/syntax/tokens";
import { readText, realPath, statFile } from "../files/disk";
import { memo } from "../memo";
import { Workspace } from "../workspace";
import { yieldToEventLoop } from "../yield";
import { findEscapes, lostEndings, type Respellings } from "./escapes";
import { staleIncludes } from "./includes";
import { type Leftover, leftoverAt } from "./leftover";
import { isManifest, manifestLeftovers, manifestReferences } from "./manifest";
import { mentionsIn } from "./mentions";
import type { Moves } from "./moves";
import { type Reference, referencesIn, spell } from "./references";
import { type Listing, listAround } from "./search";

const ESCAPED_PATH = /(@import|@embedFile|\.path)\(\s*"[^"\n]*\\/;
/** A build's helper, or an `@embedFile` of more than a string. */
const COMPUTES_PATHS = /\bBuild\b|@embedFile\((?!\s*"[^"\n]*"\s*\))/;

export interface FileEdits {
  /** The real path that the file has now. */
  path: string;
  /** Its unsaved text, if it has any, else that on disk. */
  tokens: Tokens;
  edits: Edit[];
}

export interface MovePlan {
  files: FileEdits[];
  leftovers: Leftover[];
  /** The links that were come across. */
  links: string[];
}

/**
 * The strings to change so that, once files or folders have moved, each names what it named before.
 * Throws a `Refusal` if that cannot be done. `current` is the editor's folder.
 */
export async function planMove(
  moves: Moves,
  current: string,
  present: Workspace,
  isMended: (path: string, text: string) => boolean = () => false,
): Promise<MovePlan> {
  const listed = new Map<string, Listing>();
  for (const { from } of moves.all) await listAround(moves.now(from), current, listed);
  const listings = [...listed.values()];
  const unsaved = [...present.unsaved.keys()].filter(isFilePath);
  const paths = new Set([...listings.flatMap(({ sources }) => sources), ...unsaved]);
  const workspace = await withOldNames(present, paths, moves);

  // A file that is linked has one text, and a folder for each of its names.
  const wanted = new Map<string, { tokens: Tokens; spellings: Map<number, string> }>();
  const respellings: Respellings = new Map();
  const doubts: Leftover[] = [];
  const touched = new Set(moves.all.flatMap(({ from, to }) => [from, to]));
  for (const path of paths) {
    await yieldToEventLoop();
    const source = concerned(path, moves, workspace);
    if (!source) continue;
    const real = realPath(path);
    const isDone = isMended(real, source.tokens.text);
    const { spelled, leftovers } = await workspace.query(() => examine(source, isDone, moves, workspace));
    doubts.push(...leftovers);
    if (isDone || reachesOutside(source)) touched.add(path);
    const { spellings } = memo(wanted, real, () => ({ tokens: source.tokens, spellings: new Map() }));
    for (const [{ token, path: written, file }, spelling] of spelled) {
      if ((spellings.get(token) ?? spelling) !== spelling)
        throw new Refusal(`"${written}" in ${basename(path)} is read from two folders, and cannot suit both`);
      spellings.set(token, spelling);
      if (spelling === written) continue;
      touched.add(path);
      if (file !== undefined) memo(respellings, path, () => new Map()).set(written, spelling);
    }
  }
  const files = [...wanted].map(([path, { tokens, spellings }]) => ({
    path,
    tokens,
    edits: respell(tokens, spellings),
  }));
  return {
    files: files.filter(({ edits }) => edits.length > 0),
    leftovers: [
      ...(await findEscapes(moves, touched, respellings, workspace)),
      ...doubts,
      ...(await staleIncludes(
        new Set([...paths, ...listings.flatMap(({ cFiles }) => cFiles)]),
        moves,
        workspace,
      )),
    ],
    links: listings.flatMap(({ links }) => links),
  };
}

/** Whether a file is a build script that may have a module beyond its own folder. */
function reachesOutside({ path, tokens }: Source): boolean {
  return basename(path) === "build.zig" && tokens.text.includes('"../');
}

/** Files that have moved can be opened by their old names too, or the build would not find its helpers. */
async function withOldNames(workspace: Workspace, paths: Set<string>, moves: Moves): Promise<Workspace> {
  const texts = new Map(workspace.unsaved);
  for (const path of paths) {
    await yieldToEventLoop();
    const before = moves.before(path);
    const text = moves.isVacated(before) ? textOf(path, workspace) : undefined;
    if (text !== undefined && before !== path) texts.set(before, text);
  }
  return new Workspace(workspace.model, workspace.zig, texts);
}

/** How a file's paths must read, unless it `isDone`, and what else is to be done in it. */
function examine(source: Source, isDone: boolean, moves: Moves, workspace: Workspace) {
  const isZon = isManifest(source.path, moves);
  const references = isDone ? [] : (isZon ? manifestReferences : referencesIn)(source, moves, workspace);
  const spelled = references.flatMap((reference): [Reference, string][] => {
    const spelling = spell(reference, moves, workspace);
    return spelling === undefined ? [] : [[reference, spelling]];
  });
  const mended = new Set(references.map(({ token }) => token));
  const leftovers = [
    ...(isZon ? manifestLeftovers(source, moves) : mentionsIn(source, mended, moves, workspace)),
    ...spelled.flatMap(([{ token, path, isShared }, spelling]) =>
      isShared && spelling !== path
        ? leftoverAt(source, token, moves, `"${path}" is now "${spelling}", also where it is no whole path`)
        : [],
    ),
    ...lostEndings(source, moves),
  ];
  return { spelled, leftovers };
}

/** A file, unless it plainly neither moves nor names what does. */
function concerned(path: string, moves: Moves, workspace: Workspace): Source | undefined {
  // What has the name that a file has left is a buffer that has not followed it, or a copy.
  if (moves.isVacated(path)) return undefined;
  const text = textOf(path, workspace);
  if (text === undefined) return undefined;
  const before = moves.before(path);
  const isNamed =
    moves.all.some(
      ({ from, to }) =>
        text.includes(encode(basename(from))) ||
        (extname(from) !== extname(to) && text.includes(encode(basename(to)))),
    ) || ESCAPED_PATH.test(text);
  // A link to a file that moves has the text that is about to change.
  const isMoved = [before, moves.before(realPath(path))].some((name) => moves.after(name) !== name);
  if (isMoved || isNamed) {
    const source = workspace.open(path);
    if (!source) throw new Refusal(`${path} cannot be read as Zig`);
    return source;
  }
  const mayCompute = /^build\.zig(\.zon)?$/.test(basename(path)) || COMPUTES_PATHS.test(text);
  return mayCompute ? workspace.open(path) : undefined;
}

function textOf(path: string, workspace: Workspace): string | undefined {
  const stats = statFile(path);
  const unsaved = workspace.unsavedText(path, stats);
  if (unsaved !== undefined || !stats) return unsaved;
  if (stats.size > MAX_FILE_BYTES && !path.endsWith(".zon"))
    throw new Refusal(`${path} is too large to search`);
  return readText(path, stats);
}
