/** What a build.zig sets up, as plain data. Names and paths are decoded; code holds a byte per character. */
export interface BuildScript {
  modules: Module[];
  programs: Program[];
  /** Every binding by its name, also where the module that gets it is not known. */
  imports: Map<string, Binding[]>;
  /** From `addModule`. */
  exports: Map<string, Binding[]>;
  /** The modules' root files that are in the project, relative to it. */
  roots: string[];
  /** The strings that reach `b.path` whole, as tokens of the build's files. A shared one has other uses too. */
  paths: { file: string; token: number; isOwn: boolean; isShared: boolean }[];
  /** Whether a limit cut the reading short, so that modules and bindings may be missing. */
  isPartial: boolean;
}

/** Whether a plain `zig build` on this machine, with no `-D` options, comes to a piece of code. */
export const Reachability = { Always: 0, Maybe: 1, Never: 2 } as const;

export interface Module {
  kind: "module";
  root: FileRoot | Options | WrittenFile | Translation | undefined;
  imports: Binding[];
  /** The libraries and objects that it links. */
  links: (Program | External)[];
  libc: boolean;
  /** Where one of these three is missing, the module has that of the program that it is in. */
  target?: Target;
  optimize?: OptimizeMode;
  singleThreaded?: boolean;
  c: CSettings;
  reachability: number;
}

/** A query is spelled as for `-target` and `-mcpu`: "thumb-freestanding-eabi" and "cortex_m4+vfp4d16sp". */
export type Target = { kind: "host" } | { kind: "unknown" } | { kind: "query"; triple: string; cpu?: string };

export type OptimizeMode = "Debug" | "ReleaseSafe" | "ReleaseFast" | "ReleaseSmall";

/** What the C preprocessor is given. */
export interface CSettings {
  includes: Include[];
  /** A value is missing if it is not known, or if a plain build may not define the macro. */
  macros: { name: string; value: string | undefined }[];
  /** What else is on the include path: files that the build makes, and the headers of libraries. */
  headers: (Header | Program | External)[];
  /** pkg-config may have include paths for these. */
  systemLibraries: string[];
  /** Whether there are more include paths or macros, which could not be read. */
  isOpen: boolean;
}

export interface Include {
  /** A string is an absolute path. */
  path: FileRoot | string;
  kind: "normal" | "system" | "after";
}

/** A file or folder that the build puts on an include path. */
export interface Header {
  kind: "header";
  /** As in `#include <name>`. A folder's is the prefix of its files' names, and may be empty. */
  name: string;
  /** Nothing if only running the build would make it. */
  source: FileRoot | WrittenFile | undefined;
  isFolder: boolean;
}

/** A file whose text the script holds, as for `addWriteFiles`. */
export interface WrittenFile {
  kind: "written";
  name: string;
  /** A byte per character. */
  text: string;
  place: Place;
}

/** What translate-c makes of a header. */
export interface Translation {
  kind: "translation";
  header: FileRoot | WrittenFile | undefined;
  c: CSettings;
  libc: boolean;
  target?: Target;
  optimize?: OptimizeMode;
}

export interface Binding {
  name: string;
  /** Nothing if it is computed. */
  target: Module | External | undefined;
  reachability: number;
}

/** A `b.dependency` call, with its options as code; nothing for a value that is not known. */
export interface DependencyCall {
  name: string;
  given: BuildArguments;
}

export type BuildArguments = Record<string, string | undefined>;

/** A key among the arguments of every dependency, by which its script is told from the project's own. */
export const AS_DEPENDENCY = "\0dependency";

/** A path in the project or, through a chain of dependencies, in the last of them. */
export interface FileRoot {
  kind: "path";
  via: DependencyCall[];
  path: string;
}

/** A module or library that a dependency offers. */
export interface External {
  kind: "external";
  via: DependencyCall[];
  name: string;
  isArtifact: boolean;
}

export interface Program {
  kind: "program";
  form: "executable" | "test" | "static" | "dynamic";
  name: string | undefined;
  module: Module | undefined;
  llvm: boolean | undefined;
  isInstalled: boolean;
  /** The headers that it installs, its own and those of other libraries. */
  headers: CSettings["headers"];
  reachability: number;
}

/** A step from `addOptions`. */
export interface Options {
  kind: "options";
  entries: Option[];
  /** Whether it may have more, under names that are not known. */
  isOpen: boolean;
  place: Place;
}

export interface Option {
  name: string;
  /** Nothing where it could not be written outside the build. */
  type: string | undefined;
  /** The declaration of the enum that `type` names. */
  declares?: string;
  value: string | undefined;
  /** Whether the value is written in the call, so that every build has it. */
  isFixed: boolean;
  reachability: number;
  place: Place;
}

export interface Place {
  path: string;
  row: number;
}

/** The targets of the bindings that a plain build may reach, or else of all. More than one means doubt. */
export function likeliest(bindings: Binding[]): Binding["target"][] {
  const taken = bindings.filter(({ reachability }) => reachability !== Reachability.Never);
  return [...new Set((taken.length > 0 ? taken : bindings).map(({ target }) => target))];
}
