import { Source } from "../../analyzer/syntax/source";
import { realPath } from "../files/disk";
import { ProjectFiles } from "../project/project-files";
import { Workspace } from "../workspace";
import { ImportScope, importScopeOf } from "./import-scope";
import { NameTable } from "./name-table";

/** A project of up to so many files is checked against the disk at every key. */
const SMALL_PROJECT = 50;
/** A larger one takes tens of milliseconds, so its table is trusted for this long. */
const TRUSTED_MS = 3000;
const READ_MS = 30_000;

/** Keeps the name table of the file that is being typed in, and renews it in the background. */
export class NameTables {
  private kept: { table: NameTable; at: number } | undefined;
  private reading: { file: string; done: Promise<void> } | undefined;

  /** The best table that there is by the time that it is `late`. Before the first, one with only `std` and `builtin`. */
  async get(
    source: Source,
    workspace: Workspace,
    late: Promise<unknown>,
  ): Promise<{ table: NameTable; isCurrent: boolean }> {
    const last = this.keptFor(source, workspace);
    const isLarge = last && last.table.scope.project.files.size > SMALL_PROJECT;
    if (!isLarge) await Promise.race([this.renew(source, workspace), late]);
    else if (performance.now() > last.at + TRUSTED_MS) this.renew(source, workspace).catch(console.error);

    const table = this.keptFor(source, workspace)?.table;
    if (table) return { table, isCurrent: !this.reading };
    // As for a file with no path, so that no look-up waits for the build to be read.
    const unread = new ImportScope(new Source("", undefined), workspace, new ProjectFiles(new Map(), false));
    return { table: new NameTable(unread), isCurrent: false };
  }

  renew(source: Source, workspace: Workspace): Promise<void> {
    if (this.reading?.file === source.path) return this.reading.done;
    const reading = {
      file: source.path,
      done: readTable(source, workspace, this.keptFor(source, workspace)?.table)
        .then((table) => {
          if (this.reading === reading) this.kept = { table, at: performance.now() };
        })
        .finally(() => {
          if (this.reading === reading) this.reading = undefined;
        }),
    };
    this.reading = reading;
    return reading.done;
  }

  private keptFor({ path }: Source, { zig }: Workspace): NameTables["kept"] {
    const scope = this.kept?.table.scope;
    return scope?.file === path && scope.workspace.zig === zig ? this.kept : undefined;
  }
}

/** The file itself counts as it is on disk: it has no names to offer, and would be indexed anew at every key. */
async function readTable(
  source: Source,
  { model, zig, unsaved }: Workspace,
  last?: NameTable,
): Promise<NameTable> {
  const others = new Map(unsaved);
  others.delete(realPath(source.path));
  if (zig) model.stdNames(zig.stdFolder);
  const scope = await importScopeOf(source, new Workspace(model, zig, others), READ_MS);
  // One that has been in use is quicker, as it remembers paths and modules.
  return last?.holdsFor(scope) ? last : NameTable.of(scope);
}
