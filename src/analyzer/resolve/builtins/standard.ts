import type { Node } from "../../syntax/node";
import { memberValue } from "../access";
import { compositeOf, integerOf, type Known, stringOf, termValue } from "../content";
import { evaluate, evaluateType } from "../evaluate";
import { loadFile } from "../files";
import { type Frame, pointee, primitive, type Type, UNKNOWN, UNKNOWN_TYPE, type Value } from "../model";
import { memberNamed, nameOf } from "../scope";
import { fixedShape } from "../types/numbers";
import { tagType } from "./reflection";

/** A type from `std.builtin`, such as `Type.Pointer`. */
export function standardType(name: string, from: Node, frame: Frame): Type {
  const std = loadFile(from.source, "std", frame);
  const path = ["builtin", ...name.split(".")];
  return (std && path.reduce(memberValue, evaluate(std.root, frame)).denotes) ?? UNKNOWN_TYPE;
}

/** Such as `meta.FieldEnum`, for a function at the top of one of std's files. */
function standardName(callee: Node): string | undefined {
  const file = /[/\\]std[/\\](\w+)\.zig$/.exec(callee.source.path)?.[1];
  return file && callee.parent === callee.source.root ? `${file}.${nameOf(callee)?.text}` : undefined;
}

/**
 * What some of std's type functions return. Their bodies build types from `@typeInfo`, in another
 * way in each Zig version, but what they promise stays the same.
 */
export function standardResult(callee: Node, frame: Frame): Type | undefined {
  const name = standardName(callee);
  const argument = (index: number): Value => [...frame.arguments.values()][index]?.() ?? UNKNOWN;
  const type = (index: number): Type => argument(index).denotes ?? UNKNOWN_TYPE;
  switch (name) {
    case "meta.FieldEnum":
    case "meta.DeclEnum":
      if (type(0).kind === "unknown") return UNKNOWN_TYPE;
      return { kind: "derived", from: type(0), members: name === "meta.DeclEnum" ? "declaration" : "field" };
    case "enums.EnumFieldStruct":
      return { kind: "derived", from: type(0), members: "field", fieldType: type(1) };
    case "meta.Tag":
      return tagType(type(0));
    case "meta.Int":
      return integerType(argument(0), argument(1));
    case "math.Log2Int": {
      const bits = fixedShape(type(0))?.bits;
      return bits ? primitive(`u${Math.ceil(Math.log2(bits))}`) : UNKNOWN_TYPE;
    }
    case "mem.CopyPtrAttrs": {
      // Zig's versions write its alignment differently, so only the child is given.
      const size = compositeOf(argument(1))?.tag;
      return size === "one" || size === "slice" ? { kind: "pointer", size, child: type(2) } : UNKNOWN_TYPE;
    }
    case "mem.Span":
      return terminatedSlice(type(0));
    case "mem.SliceTo":
      return terminatedSlice(type(0), argument(1));
    default:
      return undefined;
  }
}

/** What a few of std's functions give at comptime, whose bodies loop or ask the build runner. */
export function standardContent(callee: Node, frame: Frame): Known | undefined {
  const name = standardName(callee);
  const argument = (index: number): Value => [...frame.arguments.values()][index]?.() ?? UNKNOWN;
  switch (name) {
    case "mem.eql":
    case "mem.startsWith":
    case "mem.endsWith": {
      const [text, part] = [stringOf(argument(1)), stringOf(argument(2))];
      if (text === undefined || part === undefined) return undefined;
      return name === "mem.eql"
        ? text === part
        : name === "mem.endsWith"
          ? text.endsWith(part)
          : text.startsWith(part);
    }
    case "fmt.comptimePrint":
      return printed(stringOf(argument(0)), argument(1));
    case "meta.stringToEnum": {
      const [type, tag] = [argument(0).denotes, stringOf(argument(1))];
      if (type?.kind !== "container" || tag === undefined) return undefined;
      return memberNamed(type.node, tag, "field") ? { tag } : null;
    }
    case "Build.lazyImport": {
      const [asker, path] = [argument(1).denotes, stringOf(argument(2))];
      const file = asker?.kind === "container" && path ? loadFile(asker.node.source, path, frame) : undefined;
      return file && { type: evaluateType(file.root, frame) };
    }
    default:
      return undefined;
  }
}

/** A format whose places hold only integers and strings, filled in. */
function printed(format: string | undefined, items: Value): string | undefined {
  const pieces = format?.split(/(\{[ds]?\})/).map((piece, index) => {
    if (index % 2 === 0) return /[{}]/.test(piece) ? undefined : piece;
    const item = compositeOf(items)?.field?.(`${(index - 1) / 2}`) ?? UNKNOWN;
    return piece === "{s}" ? stringOf(item) : integerOf(item)?.toString();
  });
  return pieces?.includes(undefined) ? undefined : pieces?.join("");
}

/** `@Int(signedness, bits)`. */
export function integerType(signedness: Value, width: Value): Type {
  const [sign, bits] = [compositeOf(signedness)?.tag, integerOf(width)];
  return sign && bits !== undefined ? primitive(`${sign === "signed" ? "i" : "u"}${bits}`) : UNKNOWN_TYPE;
}

/** The slice up to a pointer's sentinel, or up to `end`. It has a sentinel only if that is where it ends. */
function terminatedSlice(type: Type, end?: Value): Type {
  if (type.kind === "optional") return { ...type, child: terminatedSlice(type.child, end) };
  const items = pointee(type);
  if (type.kind !== "pointer" || (items.kind !== "pointer" && items.kind !== "array")) return UNKNOWN_TYPE;
  const own = type.size === "c" ? 0n : items.sentinel;
  const slice: Type = { ...type, size: "slice", sentinel: own, child: items.child };
  // Zig versions differ on whether a pointer without a sentinel gives one.
  if (end && own === undefined && type.size === "many") return { ...slice, isConst: undefined };
  if (!end || own === undefined) return slice;
  return termValue(own) !== undefined && termValue(own) === integerOf(end)
    ? slice
    : { ...slice, isConst: undefined };
}
