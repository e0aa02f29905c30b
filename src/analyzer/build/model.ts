/** What a build.zig sets up, as plain data. Names and paths are decoded; code holds a byte per character. */
export interface BuildScript {
  modules: Module[];
  programs: Program[];
  /** Every binding by its name, also those of modules that could not be told. */
  imports: Map<string, Binding[]>;
  /** From `addModule`. */
  exports: Map<string, Binding[]>;
  /** The modules' root files that are in the project, relative to it. */
  roots: string[];
  /** The strings that reach `b.path` whole, as tokens of the build's files. */
  paths: { file: string; token: number; isOwn: boolean }[];
}

/** Whether a plain `zig build` on this machine, with no `-D` options, comes to a piece of code. */
export const Reachability = { Always: 0, Maybe: 1, Never: 2 } as const;

export interface Module {
  kind: "module";
  root: FileRoot | Options | undefined;
  imports: Binding[];
  /** The libraries and objects that it links. */
  links: (Program | External)[];
  libc: boolean;
  reachability: number;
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
  reachability: number;
}

/** A step from `addOptions`. */
export interface Options {
  kind: "options";
  entries: Option[];
  /** Whether it may have more, under names that could not be told. */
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

/** What the likeliest of some bindings give. More than one target means that they may disagree. */
export function likeliest(bindings: Binding[]): Binding["target"][] {
  const taken = bindings.filter(({ reachability }) => reachability !== Reachability.Never);
  return [...new Set((taken.length > 0 ? taken : bindings).map(({ target }) => target))];
}
