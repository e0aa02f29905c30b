import { MAX_NESTING } from "../limits";
import { isContainer, Node } from "./node";

const POSTFIX = new Set([
  "field_expression",
  "call_expression",
  "index_expression",
  "dereference_expression",
  "null_coercion_expression",
]);
const TYPE_PREFIX = new Set([
  "nullable_type",
  "pointer_type",
  "slice_type",
  "array_type",
  "error_union_type",
  "function_signature",
]);

/** Corrects a node, whose children are corrected already, to the shape that Zig gives it. */
export function reshape(node: Node): Node {
  if (POSTFIX.has(node.type)) return bindPostfix(node, 0);
  if (isContainer(node)) return node.adopt(node.children.filter((child) => child.type !== "container_field"));
  switch (node.type) {
    case "try_expression":
      return bindTry(node, 0);
    case "variable_declaration":
      return labelDeclaration(node);
    case "binary_expression":
      return restoreRange(node);
    default:
      return node;
  }
}

/** The grammar reads `*a.B(c)` as `(*a).B(c)`. */
function bindPostfix(node: Node, depth: number): Node {
  const [prefix, ...rest] = node.children;
  const operand = prefix?.children.at(-1);
  if (!prefix || !operand || !TYPE_PREFIX.has(prefix.type) || depth > MAX_NESTING) return node;
  [prefix.role, node.role, operand.role] = [node.role, operand.role, prefix.role];
  prefix.last = node.last;
  node.first = operand.first;
  const bound = bindPostfix(node.adopt([operand, ...rest]), depth + 1);
  return prefix.adopt([...prefix.children.slice(0, -1), bound]);
}

/** The grammar reads `try a orelse b` as `try (a orelse b)`. */
function bindTry(node: Node, depth: number): Node {
  const infix = node.children[0];
  if ((infix?.type !== "binary_expression" && infix?.type !== "catch_expression") || depth > MAX_NESTING)
    return node;
  const [left, ...rest] = infix.children;
  if (!left) return node;
  [infix.role, node.role, left.role] = [node.role, left.role, undefined];
  infix.first = node.first;
  node.last = left.last;
  return infix.adopt([bindTry(node.adopt([left]), depth + 1), ...rest]);
}

/** The skeleton spells `a..b` as `a or b`, and `a..` as `a or 0`. */
function restoreRange(node: Node): Node {
  const operator = (node.child("left")?.last ?? -2) + 1;
  if (!node.source.tokens.is(operator, "..")) return node;
  node.type = "range_expression";
  return node.adopt(node.children.filter((child) => child.first !== operator));
}

/**
 * The grammar has one flat node for declarations, assignments and destructuring. They become a
 * `variable_declaration` (name, type, value), an `assignment_expression` (left, right), and a
 * `destructuring` (targets, each a declaration or an expression, and a value).
 */
function labelDeclaration(node: Node): Node {
  const targets: Node[] = [];
  let value: Node | undefined;
  for (const child of node.children) {
    const declaration = targets.at(-1);
    const { preceding } = child;
    if (child.first > node.first && preceding.endsWith("=")) {
      value = child;
    } else if ((preceding === "const" || preceding === "var") && child.first > node.first) {
      child.role = "name";
      targets.push(new Node(node.source, node.type, child.first - 1, child.last).adopt([child]));
    } else if (declaration?.type === node.type && preceding !== ",") {
      declaration.adopt([...declaration.children, child]).last = child.last;
    } else {
      targets.push(child);
    }
  }
  const [target] = targets;
  const values = value ? [value] : [];
  if (value) value.role = "value";
  if (!target || target.type === node.type) {
    if (targets.length <= 1) return node.adopt([...(target?.children ?? []), ...values]);
  } else if (targets.length === 1) {
    target.role = "left";
    if (value) value.role = "right";
    node.type = "assignment_expression";
    return node.adopt([target, ...values]);
  }
  node.type = "destructuring";
  return node.adopt([...targets, ...values]);
}

/** A field was parsed as `const name: type = value;`, under the name `_` if it has none. */
export function reshapeField(node: Node, hasName: boolean): Node {
  const parts = node.children.slice(hasName ? 0 : 1);
  for (const [index, part] of parts.entries()) {
    if (hasName && index === 0) Object.assign(part, { role: "name", type: "identifier" });
    else if (part.preceding === "=") part.role = "value";
    else if (index === Number(hasName) && part.type !== "byte_alignment") part.role = "type";
    else part.role = undefined;
  }
  node.type = "container_field";
  return node.adopt(parts);
}
