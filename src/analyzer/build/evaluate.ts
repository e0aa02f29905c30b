import { argumentsOf, builtinName } from "../resolve/builtins/arguments";
import { linesOf } from "../resolve/literals";
import { enclosingContainer } from "../resolve/scope";
import { importedPath } from "../syntax/import-path";
import { integerValue, quote, unquote } from "../syntax/literals";
import { isContainer, type Node } from "../syntax/node";
import { zonValue } from "../syntax/zon";
import { callValue, typed } from "./calls";
import { controlValue } from "./control";
import { STEPS_PER_STRUCT, weightOf } from "./cost";
import type { Frame } from "./interpreter";
import { noteImport } from "./modules";
import { assign, closureOf, declare, memberValue, variableNamed } from "./names";
import { infixValue, prefixValue } from "./operators";
import { buildRunner } from "./packages";
import { hasMember } from "./reflection";
import { tagName } from "./strings";
import { resolvedTarget } from "./targets";
import {
  bytesOf,
  codeOf,
  fieldOf,
  literal,
  NOTHING,
  NULL,
  ofBytes,
  payloadOf,
  record,
  struct,
  UNKNOWN,
  type Value,
} from "./values";

const MAX_DEPTH = 300;
const TRANSPARENT =
  /^((expression|comptime|defer)_statement|(try|comptime|parenthesized|dereference)_expression|else_clause)$/;

/** The value of an expression or statement. What it does to modules is recorded on the way. */
export function evaluate(node: Node | undefined, frame: Frame): Value {
  const { interpreter } = frame;
  if (!node || --interpreter.stepsLeft < 0) return UNKNOWN;
  if (interpreter.depth > MAX_DEPTH) {
    interpreter.script.isPartial = true;
    return UNKNOWN;
  }
  interpreter.depth++;
  const value = controlValue(node, frame) ?? plainValue(node, frame);
  interpreter.depth--;
  interpreter.stepsLeft -= weightOf(value);
  return value;
}

function plainValue(node: Node, frame: Frame): Value {
  if (isContainer(node)) return { kind: "container", node, closure: closureOf(node, frame) };
  if (TRANSPARENT.test(node.type)) return evaluate(node.children.at(-1), frame);
  switch (node.type) {
    case "identifier":
      return variableNamed(node, frame)?.value ?? UNKNOWN;
    case "string":
      return { kind: "literal", code: quote(unquote(node.text)), node };
    case "multiline_string":
      return ofBytes(linesOf(node));
    case "integer":
    case "character":
      return literal(integerValue(node.text)?.toString() ?? node.text);
    case "float":
    case "boolean":
      return literal(node.text);
    case "keyword_literal":
      return node.text === "null" ? NULL : NOTHING;
    case "field_expression": {
      const [object, name] = [node.child("object"), node.child("member")];
      if (!object) return name ? literal(`.${name.text}`) : UNKNOWN;
      return memberValue(evaluate(object, frame), name?.name ?? "", frame.interpreter);
    }
    case "index_expression": {
      const [list, index] = node.children.map((child) => evaluate(child, frame));
      return node.child("index")?.text === "0.."
        ? (list ?? UNKNOWN)
        : (fieldOf(list, codeOf(index) ?? "") ?? UNKNOWN);
    }
    case "null_coercion_expression":
      return payloadOf(evaluate(node.children[0], frame));
    case "struct_initializer":
    case "anonymous_struct_initializer":
      return initializerValue(node, frame);
    case "call_expression":
      return callValue(node, frame);
    case "builtin_function":
      return builtinValue(node, frame);
    case "unary_expression":
    case "error_union_type":
      return prefixValue(node, frame);
    case "binary_expression":
      return infixValue(node, frame);
    case "variable_declaration":
    case "destructuring":
      return declare(node, frame);
    case "assignment_expression": {
      const [left, value] = [node.child("left"), evaluate(node.child("right"), frame)];
      if (left) assign(left, node.source.tokens.is(left.last + 1, "=") ? value : UNKNOWN, frame);
      return NOTHING;
    }
    case "errdefer_statement":
    case "error_type":
      return NOTHING;
    default:
      for (const child of node.children) evaluate(child, frame);
      return UNKNOWN;
  }
}

function initializerValue(node: Node, frame: Frame): Value {
  const items = node.childOfType("initializer_list")?.children ?? [];
  const fields = items.map((item, index): [string, Value] =>
    item.type === "assignment_expression"
      ? [item.child("left")?.child("member")?.name ?? "", evaluate(item.child("right"), frame)]
      : [String(index), evaluate(item, frame)],
  );
  const value = struct(fields, frame.interpreter.flow);
  frame.interpreter.stepsLeft -= STEPS_PER_STRUCT;
  // `.{ .name = …, .module = … }` may reach a module through code that is not followed.
  if (fields.length === 2 && value.fields.has("module")) noteImport(value, frame.interpreter);
  return node.type === "struct_initializer" ? typed(value, node.children[0], frame) : value;
}

function builtinValue(node: Node, frame: Frame): Value {
  const { source, first } = node;
  const { interpreter } = frame;
  const name = builtinName(node);
  const given = argumentsOf(node);
  const [subject = UNKNOWN, second = UNKNOWN] = given.map((argument) => evaluate(argument, frame));
  switch (name) {
    case "@import": {
      const path = importedPath(source.tokens, first);
      if (path === undefined) return UNKNOWN;
      if (path === "std") return { kind: "std", path: "" };
      if (path === "root") return buildRunner(frame);
      if (path === "builtin") return hostBuiltin(frame);
      const file = interpreter.load(source, path);
      if (!file) return UNKNOWN;
      return evaluate(file.path.endsWith(".zon") ? zonValue(file) : file.root, frame);
    }
    case "@This":
      return evaluate(enclosingContainer(node), frame);
    case "@as":
      return typed(second, given[0], frame);
    case "@field":
      return memberValue(subject, bytesOf(second) ?? "", interpreter);
    case "@tagName":
      return ofBytes(tagName(subject));
    case "@TypeOf":
      if (subject.kind !== "struct") return UNKNOWN;
      return subject.type ? { ...subject.type, kind: "container" } : subject;
    case "@typeInfo":
      return { kind: "typeInfo", of: subject };
    case "@hasDecl":
    case "@hasField":
      return hasMember(subject, bytesOf(second), name === "@hasField");
    case "@intFromEnum":
    case "@backingInt":
      // A CPU feature's number stands for the feature.
      return subject.kind === "std" ? subject : UNKNOWN;
    default:
      return name === "@panic" || name === "@compileError" ? NOTHING : UNKNOWN;
  }
}

/** A build script runs on this machine, so its own `builtin` describes that. */
function hostBuiltin({ interpreter }: Frame): Value {
  const target = fieldOf(resolvedTarget({ kind: "host" }, interpreter), "result") ?? UNKNOWN;
  const parts = target.kind === "struct" ? Object.fromEntries(target.fields) : {};
  return record({ ...parts, target }, interpreter.flow);
}
