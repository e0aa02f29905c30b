import { lookUp, memberNamed } from "../resolve/scope";
import type { Node } from "../syntax/node";
import { callValue, typed } from "./calls";
import { evaluate } from "./evaluate";
import type { Frame, Interpreter, Variable } from "./interpreter";
import { property, setProperty } from "./properties";
import { codeOf, fieldOf, literal, NOTHING, overwrite, struct, UNKNOWN, type Value } from "./values";

export function variableNamed(identifier: Node, { locals, interpreter }: Frame): Variable | undefined {
  const local = locals.get(identifier.name);
  const declaration = local ? undefined : lookUp(identifier.name, identifier);
  return declaration ? constant(declaration, interpreter) : local;
}

/** The value of a declaration outside the function at hand. */
export function declaredValue(declaration: Node, interpreter: Interpreter): Value {
  return constant(declaration, interpreter).value;
}

export function memberValue(owner: Value, name: string, interpreter: Interpreter): Value {
  if (owner.kind !== "struct" && owner.kind !== "container") return property(owner, name, interpreter);
  const container = owner.kind === "struct" ? owner.type : owner.node;
  const own = fieldOf(owner, name);
  const field = container && memberNamed(container, name, "field");
  if (owner.kind === "struct" && (own || field)) {
    const frame = { interpreter, locals: new Map() };
    return typed(own ?? evaluate(field?.child("value"), frame), field?.child("type"), frame);
  }
  if (field) return literal(`.${field.child("name")?.text}`);
  const declaration = container && memberNamed(container, name, "declaration");
  return declaration ? declaredValue(declaration, interpreter) : UNKNOWN;
}

export function bind(name: Node | undefined, value: Value, { locals, interpreter }: Frame): void {
  if (name) locals.set(name.name, { value, createdUnder: interpreter.flow.now });
}

/** A declaration, or several that take a tuple apart. */
export function declare(node: Node, frame: Frame): Value {
  const value = initialValue(node, frame);
  if (node.type === "variable_declaration") {
    bind(node.child("name"), value, frame);
    return NOTHING;
  }
  for (const [index, target] of node.children.slice(0, -1).entries()) {
    const item = fieldOf(value, `${index}`) ?? UNKNOWN;
    if (target.type === "variable_declaration") bind(target.child("name"), item, frame);
    else assign(target, item, frame);
  }
  return NOTHING;
}

export function assign(target: Node, value: Value, frame: Frame): void {
  const { interpreter } = frame;
  const { flow } = interpreter;
  if (target.type === "identifier") {
    const variable = variableNamed(target, frame);
    if (variable)
      variable.value = overwrite(variable.value, value, flow.reachabilitySince(variable.createdUnder));
    return;
  }
  const owner = evaluate(target.children[0], frame);
  const set = (name: string, to: Value): void => {
    if (owner.kind !== "struct") setProperty(owner, name, to, interpreter);
    else
      owner.fields.set(
        name,
        overwrite(memberValue(owner, name, interpreter), to, flow.reachabilitySince(owner.createdUnder)),
      );
  };
  const name = target.child("member")?.name ?? codeOf(evaluate(target.child("index"), frame));
  if (name !== undefined) set(name, value);
  else if (target.type === "dereference_expression" && value.kind === "struct")
    for (const [field, to] of value.fields) set(field, to);
  else if (owner.kind === "struct") for (const field of owner.fields.keys()) set(field, UNKNOWN);
}

function constant(node: Node, interpreter: Interpreter): Variable {
  let variable = interpreter.constants.get(node);
  if (!variable) {
    // Entered first, so that a cycle ends.
    variable = { value: UNKNOWN, createdUnder: [] };
    interpreter.constants.set(node, variable);
    if (node.type === "function_declaration") variable.value = { kind: "function", node };
    else if (node.member || node.child("name")?.preceding === "const")
      variable.value = initialValue(node, { interpreter, locals: new Map() });
  }
  return variable;
}

function initialValue(declaration: Node, frame: Frame): Value {
  const [type, written] = [declaration.child("type"), declaration.child("value")];
  const call = written?.type === "try_expression" ? written.children[0] : written;
  const value = call?.type === "call_expression" ? callValue(call, frame, type) : evaluate(written, frame);
  const isVariable = declaration.child("name")?.preceding === "var";
  if (isVariable && value.kind === "struct")
    return typed({ ...value, ...struct(value.fields, frame.interpreter.flow), isVariable }, type, frame);
  return typed(value, type, frame);
}
