import type { ImportOptions } from "../../../options/options";
import { lowerAscii } from "../../syntax/bytes";
import { isFilePath } from "../../syntax/import-path";
import type { Import } from "../recognize";
import type { Item } from "./sections";

export interface Sorted {
  item: Item;
  /** Equal for items of one group. */
  group: string;
}

const STANDARD = ["std", "builtin", "root", "build_options"];
const Group = { Standard: 0, Packages: 1, Files: 2, Directory: 3, Embedded: 4, Aliases: 5 } as const;

/** Compared field by field, in this order. An alias takes the first six from its import. */
interface Key {
  group: number;
  directory: string;
  privacy: number;
  standardRank: number;
  label: string;
  importPosition: number;
  /** 0 for an import. For an alias, the position after which it and all that it is built on have come. */
  turn: number;
  /** How many aliases it waits behind at that turn. */
  depth: number;
}

/** Sorts items, given in source order. `indexOf` says where an import that is not among them now stands. */
export function sortItems(
  items: Item[],
  options: ImportOptions,
  indexOf = ({ keyword }: Import) => keyword,
): Sorted[] {
  const fold = options.case_sensitive ? (text: string) => text : lowerAscii;
  const positions = new Map(items.map(({ declared }, index) => [declared, index + 1]));
  const directories = options.group_by_directory ? sharedDirectories(items) : new Set<string>();
  const keys = new Map<Import, Key>();

  const importKey = (declared: Import): Key => {
    const { name, path } = declared;
    const group = groupOf(declared, directories);
    const isFileInFolder = group >= Group.Files && path.includes("/");
    const byPath = options.sort_by === "path" || (options.sort_by === "auto" && isFileInFolder);
    return {
      group,
      directory: group === Group.Directory ? `${fold(directoryOf(path))}\0${directoryOf(path)}` : "",
      privacy: Number(options.pub_first && !declared.isPub),
      standardRank: STANDARD.indexOf(path),
      label: fold(byPath ? path : name),
      importPosition: positions.get(declared) ?? indexOf(declared) + items.length + 1,
      turn: 0,
      depth: 0,
    };
  };

  const aliasKey = (alias: Import, root: Import, base: Key | undefined): Key => {
    const position = positions.get(alias) ?? 0;
    if (options.aliases === "after_imports") {
      const privacy = Number(options.pub_first && !alias.isPub);
      const label = fold(alias.chain.join("."));
      return {
        ...importKey(root),
        group: Group.Aliases,
        directory: "",
        privacy,
        standardRank: 0,
        label,
        importPosition: 0,
      };
    }
    const key = base ?? importKey(root);
    return { ...key, turn: Math.max(position, key.turn), depth: position > key.turn ? 0 : key.depth + 1 };
  };

  const keyOf = (declared: Import): Key => {
    // Chains can be thousands long, so no recursion.
    const unkeyed: Import[] = [];
    let link: Import | undefined = declared;
    for (; link && positions.has(link) && !keys.has(link); link = link.base) unkeyed.push(link);
    let key = link && keys.get(link);
    for (const next of unkeyed.reverse()) {
      key = next.root ? aliasKey(next, next.root, key) : importKey(next);
      keys.set(next, key);
    }
    return key ?? importKey(declared);
  };

  return items
    .map((item) => ({ item, key: keyOf(item.declared) }))
    .sort((a, b) => compareKeys(a.key, b.key))
    .map(({ item, key }) => ({ item, group: key.group + key.directory }));
}

function compareKeys(a: Key, b: Key): number {
  return (
    a.group - b.group ||
    compareBytes(a.directory, b.directory) ||
    a.privacy - b.privacy ||
    a.standardRank - b.standardRank ||
    compareBytes(a.label, b.label) ||
    a.importPosition - b.importPosition ||
    a.turn - b.turn ||
    a.depth - b.depth
  );
}

function compareBytes(a: string, b: string): number {
  return a < b ? -1 : Number(a !== b);
}

function groupOf({ path, isEmbed }: Import, directories: Set<string>): number {
  if (isEmbed) return Group.Embedded;
  if (!isFilePath(path)) return STANDARD.includes(path) ? Group.Standard : Group.Packages;
  return directories.size > 0 && directories.has(directoryOf(path)) ? Group.Directory : Group.Files;
}

function directoryOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1).replace(/^(\.\/)+/, "");
}

/** The directories, other than the file's own, from which two or more files are imported. */
function sharedDirectories(items: Item[]): Set<string> {
  const files = items.filter(({ declared }) => !declared.isEmbed).map(({ declared }) => declared.path);
  const seen = new Set<string>();
  const shared = new Set<string>();
  for (const path of new Set(files.filter(isFilePath))) {
    const directory = directoryOf(path);
    if (directory && seen.has(directory)) shared.add(directory);
    seen.add(directory);
  }
  return shared;
}
