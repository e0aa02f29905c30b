import type { Node } from "../../syntax/node";
import { type Composite, compositeOf, constant, type Known, knownOf } from "../content";
import { type Frame, UNKNOWN, type Value } from "../model";
import { nameOf } from "../scope";

/**
 * What std's questions about a CPU's features give. Their bodies loop over sets of bits, but
 * `builtin` lists the features by name. A set's tag is the family that it is of, such as `x86`.
 */
export function featureResult(callee: Node, frame: Frame): Known | undefined {
  if (!/[/\\]std[/\\]Target\.zig$/.test(callee.source.path)) return undefined;
  const argument = (index: number): Value => [...frame.arguments.values()][index]?.() ?? UNKNOWN;
  switch (nameOf(callee)?.name) {
    case "featureSet":
      return listedSet([...(frame.written?.values() ?? [])][0]);
    case "featureSetHas":
      return isIn(compositeOf(argument(0)), argument(1));
    case "has": {
      const set = compositeOf(compositeOf(argument(0))?.field?.("features") ?? UNKNOWN);
      const family = compositeOf(argument(1))?.tag;
      return set?.tag && family ? set.tag === family && isIn(set, argument(2)) : undefined;
    }
    default:
      return undefined;
  }
}

/** From the argument of `x86.featureSet(&.{ .aes, .avx })`. */
function listedSet(argument: Node | undefined): Composite | undefined {
  const family = argument?.parent?.child("function")?.child("object")?.child("member")?.name;
  const items = argument?.children[0]?.childOfType("initializer_list")?.children;
  const names = items?.map((item) => (item.child("object") ? undefined : item.child("member")?.name));
  if (!family || !names || names.includes(undefined)) return undefined;
  return { tag: family, field: (name) => constant("bool", names.includes(name)) };
}

function isIn(set: Composite | undefined, feature: Value): Known | undefined {
  const name = compositeOf(feature)?.tag;
  return set?.tag && name ? knownOf(set.field?.(name) ?? UNKNOWN) : undefined;
}
