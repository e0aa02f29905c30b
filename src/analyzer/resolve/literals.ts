import { integerValue, unquote } from "../syntax/literals";
import type { Node } from "../syntax/node";
import { COMPTIME, type Composite, type Content, constant, phaseOf } from "./content";
import { evaluate, evaluateType } from "./evaluate";
import { type Frame, type Literal, ofPrimitive, type Value } from "./model";
import { nameOf, runsAtComptime } from "./scope";
import { stringValue } from "./types/sequences";

/** The value of what is written out in full, and of jumps. Nothing for any other node. */
export function literalValue(node: Node, frame: Frame): Value | undefined {
  switch (node.type) {
    case "integer":
    case "character":
      return constant("comptime_int", integerValue(node.text));
    case "float":
      return ofPrimitive("comptime_float");
    case "boolean":
      return constant("bool", node.text === "true");
    case "string":
      return stringValue(unquote(node.text));
    case "multiline_string":
      return stringValue(linesOf(node));
    case "keyword_literal":
      if (node.text === "null") return constant("null", null);
      return constant(node.text === "unreachable" ? "noreturn" : node.text, COMPTIME);
    case "error_type": {
      const errors = node.children.map(({ name }) => name);
      return { type: { kind: "errorSet", sets: [], errors, frame }, content: () => COMPTIME };
    }
    case "struct_initializer":
      return typedInitializer(node, frame);
    case "anonymous_struct_initializer": {
      const items = itemsOf(node.children[0], frame);
      return { type: { kind: "literal", items }, isConst: true, content: () => initializerContent(items) };
    }
    case "return_expression":
    case "break_expression":
    case "continue_expression":
      return ofPrimitive("noreturn");
    default:
      return undefined;
  }
}

/** The field `name`, or the item at that index. */
export function itemNamed(items: Literal["items"], name: string): Literal["items"][number] | undefined {
  const named = items.find(({ declaration }) => declaration && nameOf(declaration.node)?.name === name);
  return named ?? (/^\d+$/.test(name) && !items[0]?.declaration ? items[Number(name)] : undefined);
}

function typedInitializer(node: Node, frame: Frame): Value {
  const [written, list] = node.children;
  const type = evaluateType(written, frame);
  const content = () => initializerContent(itemsOf(list, frame));
  // `[_]T{ a, b }` is a `[2]T`.
  if (type.kind !== "array" || written?.children[0]?.text !== "_") return { type, isConst: true, content };
  const count = list?.children.length ?? 0;
  const isCounted = count > 0 || list?.last === (list?.first ?? 0) + 1;
  return { type: { ...type, length: isCounted ? BigInt(count) : undefined }, isConst: true, content };
}

function itemsOf(list: Node | undefined, frame: Frame): Literal["items"] {
  return (list?.children ?? []).map((node) =>
    node.type === "assignment_expression"
      ? { declaration: { node, frame }, value: () => evaluate(node.children[1], frame) }
      : { value: () => evaluate(node, frame) },
  );
}

/** Longer lists are tables, which are not worth evaluating to learn when they are known. */
const MAX_ITEMS = 64;

function initializerContent(items: Literal["items"]): Content {
  if (items.length > MAX_ITEMS) return undefined;
  const composite: Composite = { field: (name) => itemNamed(items, name)?.value(), hasDefaults: true };
  // Outside functions all is comptime, and the fields that nobody asks for need not be read.
  const first = items[0]?.declaration?.node;
  if (first && runsAtComptime(first)) return composite;
  const phase = phaseOf(items.map(({ value }) => value()));
  return phase === COMPTIME ? composite : phase;
}

/** The bytes of a multiline string. */
export function linesOf({ source, first, last }: Node): string {
  const lines: string[] = [];
  for (let token = first; token <= last; token++) lines.push(source.tokens.slice(token).slice(2));
  return lines.map((line) => line.replace(/\r?\n?$/, "")).join("\n");
}
