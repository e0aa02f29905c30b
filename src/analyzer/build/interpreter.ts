import type { Node } from "../syntax/node";
import type { Source } from "../syntax/source";
import type { ControlFlow, PathCondition } from "./control-flow";
import type { BuildArguments, BuildScript } from "./model";
import type { Value } from "./values";

/** What a build script is read under. */
export interface BuildContext {
  /** A file that the script imports. */
  load(from: Source, path: string): Source | undefined;
  /** This machine, by Zig's names. */
  host: { os: string; arch: string };
  /** For a dependency, the options that its user passes. */
  given: BuildArguments;
}

/** The state of reading one build script. */
export interface Interpreter extends BuildContext {
  script: BuildScript;
  flow: ControlFlow;
  /** The functions being read, outermost first. */
  calls: Node[];
  /** The steps that went into each function that has been read. */
  spent: Map<Node, number>;
  constants: Map<Node, Variable>;
  /** When each module, program and options step was made. */
  createdUnder: Map<Value, PathCondition>;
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
