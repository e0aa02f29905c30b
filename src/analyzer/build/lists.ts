import type { Call, Interpreter } from "./interpreter";
import { Reachability } from "./model";
import { format, joinedBytes } from "./strings";
import { itemsOf, type List, NOTHING, type Standard, tuple, UNKNOWN, type Value } from "./values";

const LIST_TYPE = /^(ArrayList(Unmanaged)?|array_list\.Managed|Io\.Writer(\.Allocating)?)(\(\w*\))?$/;

/** A method of an `ArrayList` or a writer. One that is not known here may change it in any way. */
export function listValue(list: List, { name, values }: Call, interpreter: Interpreter): Value {
  const last = values.at(-1) ?? UNKNOWN;
  if (/^(toOwnedSlice|written|buffered)$/.test(name)) return contentsOf(list, interpreter);
  if (name === "writer") return list;
  const reachability = interpreter.flow.reachabilitySince(list.createdUnder);
  if (reachability === Reachability.Never || /^(deinit|flush|ensure\w+)$/.test(name)) return NOTHING;

  let added: Value[] | undefined;
  if (/^append(AssumeCapacity)?$/.test(name)) added = [last];
  else if (/^(appendSlice(AssumeCapacity)?|writeAll)$/.test(name))
    added = list.isText ? [last] : itemsOf(last);
  else if (name === "print") added = [format(values)];
  if (!added || reachability !== Reachability.Always) list.items = undefined;
  for (const item of added ?? []) list.items?.push(item);
  interpreter.stepsLeft -= added?.length ?? 0;
  return UNKNOWN;
}

export function isListType(type: Value): boolean {
  return type.kind === "std" && LIST_TYPE.test(type.path);
}

export function newList({ path }: Standard, { flow }: Interpreter): List {
  return { kind: "list", items: [], isText: /Writer|\(u8\)/.test(path), createdUnder: flow.now };
}

/** What a list holds now, as a tuple or a string. */
export function contentsOf({ items, isText }: List, interpreter: Interpreter): Value {
  if (!items) return UNKNOWN;
  interpreter.stepsLeft -= items.length;
  return isText ? joinedBytes(items, "") : tuple(items, interpreter.flow);
}
