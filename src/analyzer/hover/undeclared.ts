import { builtInField } from "../resolve/access";
import { builtinName } from "../resolve/builtins/arguments";
import { integerOf } from "../resolve/content";
import { expectedType } from "../resolve/context";
import { describeType } from "../resolve/display/describe";
import { evaluate } from "../resolve/evaluate";
import { type Frame, pointee } from "../resolve/model";
import { contextOwner } from "../resolve/resolve";
import { unquote } from "../syntax/literals";
import type { Node } from "../syntax/node";
import { plain } from "./excerpt";
import { extra } from "./extra";
import { builtinCallOf, type Hover } from "./hover";

type Shown = Pick<Hover, "code"> & Partial<Pick<Hover, "definition" | "declaration">>;

/** What there is to show for a node that stands for no declaration. */
export function presentUndeclared(node: Node, frame: Frame): Shown | undefined {
  if (node.type === "string") return presentEmbedded(node, frame);
  if (node.type === "anonymous_struct_initializer") {
    const type = describeType(expectedType(node, frame));
    return type === undefined ? undefined : { code: plain([type]) };
  }
  const access = node.role === "member" ? node.parent : undefined;
  return access && (presentBuiltInField(node, access, frame) ?? presentMadeMember(node, access, frame));
}

/** The path of `@embedFile("logo.png")`. */
function presentEmbedded(string: Node, { run }: Frame): Shown | undefined {
  const call = builtinCallOf(string);
  if (!call || builtinName(call) !== "@embedFile") return undefined;
  const file = run.importer.embedded?.(string.source, unquote(string.text));
  if (!file) return undefined;
  const code = plain([`@embedFile(${string.text})`, `// *const [${file.size}:0]u8`]);
  return { code, definition: { path: file.path, row: 0 } };
}

/** `len`, `ptr`, or an item of a tuple. */
function presentBuiltInField(name: Node, access: Node, frame: Frame): Shown | undefined {
  const object = access.child("object");
  const value = object && builtInField(evaluate(object, frame).type, name.name);
  const type = value && describeType(value.type);
  if (!type) return undefined;
  const length = name.name === "len" ? extra(frame, () => integerOf(value)) : undefined;
  return { code: plain([`${name.text}: ${type}${length === undefined ? "" : ` = ${length}`}`]) };
}

/** A tag or field of a type that `@Enum` or its kin made. The access stands in for a declaration, to ask the compiler. */
function presentMadeMember(name: Node, access: Node, frame: Frame): Shown | undefined {
  const object = access.child("object") && evaluate(access.child("object"), frame);
  const owner = object ? (object.denotes ?? pointee(object.type)) : contextOwner(access, frame);
  const maker = owner.kind === "unknown" ? owner.madeBy : undefined;
  const type = maker && describeType(owner);
  if (!type) return undefined;
  return {
    code: plain([`${type}.${name.text}`]),
    definition: { path: maker.source.path, row: maker.source.tokens.row(maker.first) },
    declaration: { node: access, frame },
  };
}
