import type { Node } from "../syntax/node";
import type { Source } from "../syntax/source";
import type { Course, Moment } from "./course";
import type { BuildScript, Given } from "./model";
import type { Value } from "./values";

/** What a build script is read under. */
export interface Setting {
  /** A file that the script imports. */
  load(from: Source, path: string): Source | undefined;
  /** This machine, by Zig's names. */
  host: { os: string; arch: string };
  /** For a dependency, the options that its user passes. */
  given: Given;
}

/** The state of reading one build script. */
export interface Reading extends Setting {
  script: BuildScript;
  course: Course;
  /** The functions being read, outermost first. */
  calls: Node[];
  /** The steps that went into each function that has been read. */
  spent: Map<Node, number>;
  constants: Map<Node, Variable>;
  /** When each module, program and options step was made. */
  births: Map<Value, Moment>;
  stepsLeft: number;
  depth: number;
}

export interface Variable {
  value: Value;
  born: Moment;
}

/** One call. Zig allows no shadowing, so a name needs no more than one entry. */
export interface Frame {
  reading: Reading;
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
