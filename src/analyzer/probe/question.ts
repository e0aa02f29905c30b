import { callOf, type Hover } from "../hover/hover";
import { declarationValue } from "../resolve/declarations";
import { describeType, isVague } from "../resolve/display/describe";
import { evaluate } from "../resolve/evaluate";
import type { Declaration, Type, Value } from "../resolve/model";
import { startRun } from "../resolve/run";
import { isGeneric, nameOf, parametersOf } from "../resolve/scope";
import { closest, isContainer, type Node } from "../syntax/node";

/** What the compiler is to say about a hover. */
export interface Question {
  hovered: Node;
  declaration: Node;
  /** If the hovered function makes a type, its call: the question is about that type. */
  call?: Node;
  /** What the resolver made of the same. */
  resolved: Value;
  /** Whether the hover is in a `test`, which only a test build compiles. */
  isInTest: boolean;
  wantsFigures: boolean;
  wantsValue: boolean;
  wantsErrors: boolean;
}

/** Values that are plain to see. */
const LITERAL =
  /^(integer|character|float|boolean|string|multiline_string|error_type|\w*struct_initializer)$/;

/** Nothing if the compiler could add nothing. */
export function questionAbout({ node: hovered, declaration }: Hover): Question | undefined {
  const node = declaration?.node;
  if (!declaration || !node || node.type === "block_label") return undefined;
  if (/^error_(set_declaration|type)$/.test(node.parent?.type ?? "")) return undefined;
  // A field of a .zon file or of an anonymous struct has a type only where code reads it.
  const isData = node.type === "assignment_expression" || node.source.path.endsWith(".zon");
  if (isData && !(hovered.role === "member" && hovered.parent?.child("object"))) return undefined;
  const resolved = declarationValue(declaration);
  const plain = {
    hovered,
    declaration: node,
    resolved,
    isInTest: !!closest(hovered, ({ member }) => member?.kind === "test"),
    wantsFigures: true,
    wantsValue: false,
    wantsErrors: false,
  };

  if (node.type === "function_declaration") {
    const result = node.child("type");
    const call = result?.text === "type" ? callOf(hovered) : undefined;
    if (call) return { ...plain, call, resolved: evaluateBeside(call, declaration) };
    const infers = result?.text.startsWith("!") && !parametersOf(node).some(isGeneric);
    return infers ? { ...plain, wantsFigures: false, wantsErrors: true } : undefined;
  }
  if (resolved.type.kind === "function" || isNamespace(resolved.denotes)) return undefined;
  const value = node.child("value");
  const isConstant = node.type === "variable_declaration" && nameOf(node)?.preceding === "const";
  return {
    ...plain,
    wantsValue:
      isConstant && !resolved.denotes && !!value && !LITERAL.test(value.type) && !isContainer(value),
    wantsErrors: !isSettled(resolved.denotes ?? resolved.type),
  };
}

/** Whether the resolver knows all of a type, and not only some name for it. */
export function isSettled(type: Type): boolean {
  return !isVague(type) && describeType(type) !== undefined;
}

/** A file without fields. */
function isNamespace(type: Type | undefined): boolean {
  if (type?.kind !== "container" || type.node.parent) return false;
  return !type.node.source.members().some(({ kind }) => kind === "field");
}

function evaluateBeside(node: Node, { frame }: Declaration): Value {
  return evaluate(node, startRun(node.source, frame.run.importer, node));
}
