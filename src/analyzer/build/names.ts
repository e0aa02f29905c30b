import { argumentsOf } from "../resolve/builtins/arguments";
import { lookUp, memberNamed } from "../resolve/scope";
import type { Node } from "../syntax/node";
import { callValue, typed } from "./calls";
import { evaluate } from "./evaluate";
import type { Frame, Interpreter, Variable } from "./interpreter";
import { isListType, newList } from "./lists";
import { property, setProperty } from "./properties";
import { bytesOf, codeOf, fieldOf, NOTHING, overwrite, struct, tagOf, UNKNOWN, type Value } from "./values";

export function variableNamed(identifier: Node, frame: Frame): Variable | undefined {
  const { name } = identifier;
  const local = frame.locals.get(name);
  if (local) return local;
  const { declarations } = frame.interpreter;
  if (!declarations.has(identifier)) declarations.set(identifier, lookUp(name, identifier));
  const declaration = declarations.get(identifier);
  if (!declaration) return undefined;
  const closure = closureOf(declaration, frame);
  return (!declaration.member && closure.locals.get(name)) || constant(declaration, closure);
}

/** The call that a node was declared in, or else the outermost frame. */
export function closureOf(node: Node, frame: Frame): Frame {
  const { callee, outer } = frame;
  const isInside = callee && callee !== node && callee.source === node.source && callee.contains(node.first);
  return isInside || !outer ? frame : closureOf(node, outer);
}

/** The value of a container's declaration. */
export function declaredValue(declaration: Node, closure: Frame): Value {
  return constant(declaration, closure).value;
}

export function memberValue(owner: Value, name: string, interpreter: Interpreter): Value {
  const type = owner.kind === "container" ? owner : "type" in owner ? owner.type : undefined;
  if (!type) return fieldOf(owner, name) ?? property(owner, name, interpreter);
  const own = fieldOf(owner, name);
  const field = memberNamed(type.node, name, "field");
  if (owner.kind === "struct" && (own || field)) {
    const frame = { interpreter, locals: new Map(), outer: type.closure };
    return typed(own ?? evaluate(field?.child("value"), frame), field?.child("type"), frame);
  }
  if (field) return { kind: "literal", code: `.${field.child("name")?.text}`, type };
  const declaration = memberNamed(type.node, name, "declaration");
  return declaration ? declaredValue(declaration, type.closure) : UNKNOWN;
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
  const [object, key] = target.type === "builtin_function" ? argumentsOf(target) : [target.children[0]];
  const field = key ? bytesOf(evaluate(key, frame)) : target.child("member")?.name;
  let owner = evaluate(object, frame);
  // A variable that starts `undefined` gets its fields one by one, even if its type is not known.
  const variable =
    owner === NOTHING && field && object?.type === "identifier" && variableNamed(object, frame);
  if (variable) owner = variable.value = { ...struct([], flow), createdUnder: variable.createdUnder };
  if (owner.kind === "struct") interpreter.stepsLeft -= field ? 0 : owner.fields.size;
  const set = (name: string, to: Value): void => {
    if (owner.kind !== "struct") setProperty(owner, name, to, interpreter);
    else
      owner.fields.set(
        name,
        overwrite(memberValue(owner, name, interpreter), to, flow.reachabilitySince(owner.createdUnder)),
      );
  };
  const name = field ?? codeOf(evaluate(target.child("index"), frame));
  if (name !== undefined) set(name, value);
  else if (target.type === "dereference_expression" && value.kind === "struct")
    for (const [each, to] of value.fields) set(each, to);
  else if (owner.kind === "struct") for (const each of owner.fields.keys()) set(each, UNKNOWN);
}

function constant(node: Node, closure: Frame): Variable {
  closure.constants ??= new Map();
  let variable = closure.constants.get(node);
  if (!variable) {
    // Stored before it is evaluated, so that a constant which refers to itself is unknown.
    variable = { value: UNKNOWN, createdUnder: [] };
    closure.constants.set(node, variable);
    if (node.type === "function_declaration") variable.value = { kind: "function", node, closure };
    else if (node.member || node.child("name")?.preceding === "const")
      variable.value = initialValue(node, {
        interpreter: closure.interpreter,
        locals: new Map(),
        outer: closure,
      });
  }
  return variable;
}

function initialValue(declaration: Node, frame: Frame): Value {
  const [type, written] = [declaration.child("type"), declaration.child("value")];
  const call = written?.type === "try_expression" ? written.children[0] : written;
  const value = call?.type === "call_expression" ? callValue(call, frame, type) : evaluate(written, frame);
  const isVariable = declaration.child("name")?.preceding === "var";
  if (!isVariable) return typed(value, type, frame);
  const { interpreter } = frame;
  // `var list: std.ArrayList(T) = .empty;`
  const isEmpty = tagOf(value) === "empty" || (value.kind === "struct" && value.fields.size === 0);
  const listType = isEmpty ? evaluate(type, frame) : UNKNOWN;
  if (listType.kind === "std" && isListType(listType)) return newList(listType, interpreter);
  if (value.kind !== "struct") return typed(value, type, frame);
  interpreter.stepsLeft -= value.fields.size;
  return typed({ ...value, ...struct(value.fields, interpreter.flow), isVariable }, type, frame);
}
