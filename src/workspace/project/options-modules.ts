import { join } from "node:path";
import type { Options } from "../../analyzer/build/model";
import { isWrittenFrom, writeOptions } from "../../analyzer/build/options";
import { entriesOf, statFile } from "../files/disk";
import type { Workspace } from "../workspace";

const MAX_FILES_TRIED = 200;

/** The modules that `addOptions` makes in one project and its dependencies, which share its cache. */
export class OptionsModules {
  private readonly files = new Map<Options, string>();
  private left: string[] | undefined;

  constructor(
    private readonly folder: string,
    private readonly workspace: Workspace,
  ) {}

  /** The newest file in .zig-cache that fits the script, else one written from the script. */
  fileOf(options: Options): string {
    const file = this.files.get(options) ?? this.fromCache(options) ?? this.fromScript(options);
    this.files.set(options, file);
    return file;
  }

  private fromCache(options: Options): string | undefined {
    this.left ??= leftByBuilds(join(this.folder, ".zig-cache"));
    return this.left.find((path) => {
      const source = this.workspace.open(path);
      return source && isWrittenFrom(options, source);
    });
  }

  private fromScript(options: Options): string {
    const { text, places } = writeOptions(options);
    return this.workspace.generate(join(this.folder, "build.zig"), "options.zig", text, places);
  }
}

/** Newest first. They are under c/ up to Zig 0.16, and under o/ from 0.17. */
function leftByBuilds(cache: string): string[] {
  const files = ["c", "o"].flatMap((part) =>
    entriesOf(join(cache, part)).flatMap(({ name }) => {
      const path = join(cache, part, name, "options.zig");
      const stats = statFile(path);
      return stats ? [{ path, written: stats.mtimeMs }] : [];
    }),
  );
  return files
    .sort((a, b) => b.written - a.written)
    .slice(0, MAX_FILES_TRIED)
    .map(({ path }) => path);
}
