import { closest, isContainer, type Node } from "../syntax/node";

const COMPTIME_ONLY = /^\??(type|comptime_int|comptime_float)$/;

/** The node that declares a bare name where `from` stands. Zig allows no shadowing, so the nearest is the one. */
export function lookUp(name: string, from: Node): Node | undefined {
  for (let inner = from, outer = from.parent; outer; inner = outer, outer = outer.parent) {
    const found = isContainer(outer)
      ? memberNamed(outer, name, "declaration")
      : localsVisibleIn(outer, inner).find((node) => nameOf(node)?.name === name);
    if (found) return found;
  }
  return undefined;
}

/** The parameters, captures and local variables that are in scope at a node, nearest first. */
export function localsAt(from: Node): Node[] {
  const locals: Node[] = [];
  for (let inner = from, outer = from.parent; outer; inner = outer, outer = outer.parent)
    if (!isContainer(outer)) locals.push(...localsVisibleIn(outer, inner));
  return locals;
}

export function memberNamed(
  container: Node,
  name: string,
  wanted: "field" | "declaration",
): Node | undefined {
  const { source } = container;
  const member = source
    .membersNamed(name, container)
    .find(({ kind }) => (kind === "field") === (wanted === "field"));
  return member && source.tree(member, container);
}

/** The identifier that names a declaration. */
export function nameOf(declaration: Node): Node | undefined {
  if (declaration.type === "identifier") return declaration;
  if (declaration.type === "assignment_expression") return declaration.children[0]?.child("member");
  return declaration.type === "block_label" ? declaration.children[0] : declaration.child("name");
}

/** The `name:` that a `break :name` or `continue :name` leads to. */
export function findLabel(name: string, from: Node): Node | undefined {
  const labelOf = (node: Node): Node | undefined => node.childOfType("block_label");
  const owner = closest(from, (node) => isContainer(node) || labelOf(node)?.name === name);
  return owner && labelOf(owner);
}

export function enclosingContainer(node: Node): Node {
  return closest(node.parent, isContainer) ?? node.source.root;
}

export function enclosingFunction(node: Node): Node | undefined {
  const found = closest(node.parent, (outer) => isContainer(outer) || outer.type === "function_declaration");
  return found && !isContainer(found) ? found : undefined;
}

/** Whether code is outside any function or test, or inside something that makes it comptime. */
export function runsAtComptime(node: Node): boolean {
  const owner = closest(
    node,
    (outer) => outer.member !== undefined || outer.role === "type" || outer.type.startsWith("comptime_"),
  );
  const makesType =
    owner?.type === "function_declaration" && COMPTIME_ONLY.test(owner.child("type")?.text ?? "");
  return makesType || !/^(function|test)_declaration$/.test(owner?.type ?? "");
}

export function parametersOf(callable: Node): Node[] {
  return callable.childOfType("parameters")?.children.filter(({ type }) => type === "parameter") ?? [];
}

export function isInlineFunction({ member, source }: Node): boolean {
  return member !== undefined && source.tokens.is(member.keyword - 1, "inline");
}

/** What `outer` declares for its child `inner`, nearest first. */
function localsVisibleIn(outer: Node, inner: Node): Node[] {
  if (outer.type === "function_declaration" || outer.type === "function_signature")
    return parametersOf(outer);
  const before = outer.children.slice(0, Math.max(0, outer.children.indexOf(inner))).reverse();
  if (outer.type === "block") return before.flatMap(declarationsIn);
  // Half-written code leaves its parts side by side.
  if (outer.type === "ERROR") return before.flatMap((node) => [...declarationsIn(node), ...boundBy(node)]);

  // A capture reaches up to the next `else`.
  if (inner.type === "else_clause" || inner.preceding === "else") return [];
  const payload = before.find(({ type }) => type === "payload");
  return payload?.children ?? [];
}

function declarationsIn(statement: Node): Node[] {
  if (statement.type === "variable_declaration") return [statement];
  const holdsMore = statement.type === "destructuring" || statement.type === "comptime_statement";
  return holdsMore ? statement.children.flatMap(declarationsIn) : [];
}

function boundBy(node: Node): Node[] {
  return node.type === "payload" || node.type === "parameters" ? node.children : [];
}

export function isGeneric(parameter: Node): boolean {
  const type = parameter.child("type")?.text;
  return (
    !type || type === "anytype" || type === "type" || parameter.source.tokens.is(parameter.first, "comptime")
  );
}
