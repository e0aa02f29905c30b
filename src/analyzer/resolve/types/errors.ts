import { descendants, isContainer, type Node } from "../../syntax/node";
import { evaluate } from "../evaluate";
import {
  type Declaration,
  declared,
  type ErrorSet,
  type Frame,
  isNamed,
  mapType,
  optionsOf,
  primitive,
  type Type,
  UNKNOWN_TYPE,
} from "../model";

/** How many functions are searched for the place where an inferred error is returned. */
const MAX_FUNCTIONS = 12;

/** The error set of an error union. */
export function errorsOf(type: Type): Type {
  return mapType(type, (one) => {
    if (one.kind !== "errorUnion") return UNKNOWN_TYPE;
    const { errors, inferredBy } = one;
    return (
      errors ??
      (inferredBy ? { kind: "errorSet", sets: [], frame: inferredBy.frame, inferredBy } : UNKNOWN_TYPE)
    );
  });
}

/** Whether an error union's set, written or inferred, may be empty. Comptime then knows that it holds no error. */
export function mayLackErrors(type: Type): boolean {
  if (type.kind !== "errorUnion") return false;
  const { errors, inferredBy } = type;
  if (!inferredBy) return errors?.kind === "errorSet" && errors.errors?.length === 0;
  const body = inferredBy.node.child("body");
  const nodes = body ? [...descendants(body, (node) => !isContainer(node))] : [];
  if (nodes.some((node) => node.type === "try_expression" || isReturnedError(node))) return false;
  return !nodes
    .flatMap((node) => (node.type === "return_expression" ? node.children : []))
    .flatMap((result) => optionsOf(evaluate(result, inferredBy.frame).type))
    .some((one) => one.kind === "errorUnion" || one.kind === "errorSet" || isNamed(one, "anyerror"));
}

/** `A || B`. */
export function mergedErrors(parts: (Type | undefined)[], frame: Frame): Type {
  if (parts.some((part) => isNamed(part, "anyerror"))) return primitive("anyerror");
  const sets = parts.map((part) => (part?.kind === "errorSet" ? part : undefined));
  const errors = sets.every((set) => set?.errors) ? sets.flatMap((set) => set?.errors ?? []) : undefined;
  return {
    kind: "errorSet",
    sets: [...new Set(sets.flatMap((set) => set?.sets ?? []))],
    errors: errors && [...new Set(errors)],
    frame,
  };
}

/** Where an error of a set is declared or, in an inferred set, first returned. */
export function findError(set: ErrorSet, name: string): Declaration | undefined {
  const queue = [set];
  const searched = new Set<Node>();
  for (const { sets, frame, inferredBy } of queue) {
    const listed = sets.flatMap(({ children }) => children).find((node) => node.name === name);
    if (listed) return declared(listed, frame);
    const body = inferredBy?.node.child("body");
    if (!body || searched.has(body) || searched.size >= MAX_FUNCTIONS) continue;
    searched.add(body);
    const nodes = [...descendants(body, (node) => !isContainer(node))];
    const returned = nodes.find((node) => isReturnedError(node) && node.children[0]?.name === name)
      ?.children[0];
    if (returned) return declared(returned, frame);
    queue.push(...nodes.flatMap((node) => passedOn(node, frame)));
  }
  return undefined;
}

function isReturnedError({ type, parent }: Node): boolean {
  return type === "error_type" && parent?.type === "return_expression";
}

/** The sets that a `try` or `return` hands to the caller. */
function passedOn(node: Node, frame: Frame): ErrorSet[] {
  if (node.type !== "try_expression" && node.type !== "return_expression") return [];
  const errors = errorsOf(evaluate(node.children[0], frame).type);
  return optionsOf(errors).filter((type) => type.kind === "errorSet");
}
