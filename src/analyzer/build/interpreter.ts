import type { Node } from "../syntax/node";
import type { Source } from "../syntax/source";
import type { ControlFlow, PathCondition } from "./control-flow";
import type { BuildArguments, BuildScript } from "./model";
import type { Value } from "./values";

/** What a build script is read under. */
export interface BuildContext {
  /** A file that the script imports, or the build.zig of a dependency by its name. */
  load(from: Source, path: string): Source | undefined;
  /** This machine, by Zig's names. */
  host: { os: string; arch: string; abi?: string };
  /** For a dependency, the options that its user passes. */
  given: BuildArguments;
}

/** The state of reading one build script. */
export interface Interpreter extends BuildContext {
  source: Source;
  script: BuildScript;
  flow: ControlFlow;
  /** The functions being read, outermost first. */
  calls: Node[];
  /** The steps that went into each function that has been read. */
  spent: Map<Node, number>;
  /** What each identifier that is not a local stands for. */
  declarations: Map<Node, Node | undefined>;
  /** The conditions under which each module, program and step was made. */
  createdUnder: WeakMap<Value, PathCondition>;
  /** The strings that reach a builder's `path`, and whether each time it is the project's own builder. */
  pathStrings: Map<Node, boolean>;
  /** The strings that are joined to others, or given to other calls. */
  usedStrings: Set<Node>;
  /** From `addNamedLazyPath`: this script's, and those of the dependencies that it has asked. */
  namedPaths: Map<string, Value>;
  dependencies: Map<string, Map<string, Value> | undefined>;
  stepsLeft: number;
  depth: number;
}

export interface Variable {
  value: Value;
  createdUnder: PathCondition;
}

/** One call. Zig allows no shadowing, so a name needs no more than one entry. */
export interface Frame {
  interpreter: Interpreter;
  locals: Map<string, Variable>;
  /** The function called, and the frame in which it was declared. The outermost frame has neither. */
  callee?: Node;
  outer?: Frame;
  /** The values of the declarations inside the callee, as each call of a generic has its own. */
  constants?: Map<Node, Variable>;
}

/** A call of something that the script does not declare. */
export interface Call {
  receiver: Value;
  name: string;
  values: Value[];
  /** The arguments as they are written. */
  nodes: Node[];
  node: Node;
}
