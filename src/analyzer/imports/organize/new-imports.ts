import type { ImportOptions } from "../../../options/options";
import { Tokens } from "../../syntax/tokens";
import { fileImports } from "../recognize";
import type { Entry } from "./entry";
import { endOfDeclaration, findSections, type Item, makeItem } from "./sections";

/** Tells what is new in a text's imports since an earlier version of it. */
export class NewImports {
  private readonly names = new Set<string>();
  private readonly oldLines: string;

  constructor(
    private readonly tokens: Tokens,
    earlier: string,
    { embed_files, aliases }: ImportOptions,
  ) {
    this.oldLines = `\n${earlier}\n`;
    const old = fileImports(new Tokens(earlier, { skim: true }), embed_files);
    const known = new Set([...old.values()].map(({ name }) => name));
    for (const { name, keyword, base } of fileImports(tokens, embed_files).values()) {
      // An old line can become an alias, once its import is added.
      const isNew = !known.has(name) && !this.areOld(tokens.row(keyword));
      if (isNew && !(base && aliases === "ignore")) this.names.add(name);
    }
  }

  get isEmpty(): boolean {
    return this.names.size === 0;
  }

  /** The new items of an outline of the text. They hold no old line. */
  itemsIn(entries: Entry[]): Item[] {
    return findSections(entries)
      .flatMap(({ items }) => items.filter(({ declared }) => this.names.has(declared.name)))
      .flatMap((item) => this.withoutOldComments(item, entries) ?? []);
  }

  /**
   * If the item was typed between an old comment and the import that this is about, the comment stays.
   * Under any other old comment it may be a renamed import, and so it stays too.
   */
  private withoutOldComments(item: Item, entries: Entry[]): Item | undefined {
    const row = this.tokens.row(item.declared.keyword);
    let comment = item.entries[0]?.start ?? row;
    while (comment < row && !this.areOld(comment)) comment++;
    if (comment === row) return { ...item, note: item.note.filter(({ start }) => !this.areOld(start)) };

    const end = endOfDeclaration(item);
    const [own, next] = [entries[end - 1], entries[end]];
    const cameBetween = own && !own.hasDocs && next?.declared && this.areOld(row - 1, next.start);
    return cameBetween ? makeItem(item.declared, [own], end - 1) : undefined;
  }

  /** Whether the earlier text has these rows of the present one, one after the other. */
  private areOld(...rows: number[]): boolean {
    return this.oldLines.includes(`\n${rows.map((row) => this.tokens.line(row)).join("\n")}\n`);
  }
}
