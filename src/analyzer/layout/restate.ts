import { jumpTarget, jumpValue, prongItems } from "../resolve/branches";
import { type Capture, captureOf } from "../resolve/captures";
import { enclosingContainer, lookUp, nameOf, runsAtComptime } from "../resolve/scope";
import { isPrimitiveType, quote } from "../syntax/literals";
import { isContainer, type Node } from "../syntax/node";

const MAX_LENGTH = 20_000;
const MAX_DEPTH = 100;
const JUMP = /^(return|break|continue)_expression$/;
const WRAPPERS: Record<string, string> = {
  nullable_type: "optional",
  pointer_type: "pointer",
  slice_type: "pointer",
  array_type: "array",
};

/** The expression has no meaning outside its function: it depends on a generic parameter, say. */
export class Unstatable extends Error {}

/**
 * Restates code from anywhere in a file as an expression of the same type at the file's top level, so
 * that the compiler works out the type and the resolver need not be trusted. Throws `Unstatable`.
 * It counts on `<prefix>this` for the file and `<prefix>any(T)` for a runtime value of a type.
 */
export class Restater {
  private depth = 0;

  constructor(private readonly prefix: string) {}

  expression(root: Node): string {
    return this.rewrite(root, root);
  }

  /** What a variable, parameter or capture holds, or a member of a container. */
  declaration(node: Node): string {
    const name = nameOf(node);
    if (node.member && name) return `${this.container(enclosingContainer(node))}.${name.text}`;
    // There, a `var` has a comptime value, and its stand-in would not.
    if (runsAtComptime(node)) throw new Unstatable("it is local to comptime code");
    const capture = node.parent?.type === "payload" ? captureOf(node) : undefined;
    if (capture) return capture.isPointer ? `(&${this.captured(capture)})` : this.captured(capture);

    const type = node.child("type");
    if (node.type === "parameter") {
      if (!type || type.text === "anytype" || node.source.tokens.is(node.first, "comptime")) {
        throw new Unstatable("it depends on a generic parameter");
      }
      return this.place("*const ", this.expression(type));
    }
    if (name?.preceding === "var")
      return this.place("*", type ? this.expression(type) : `@TypeOf(${this.initial(node)})`);
    return type ? `@as(${this.expression(type)}, ${this.initial(node)})` : `(${this.initial(node)})`;
  }

  /** A container that names, or the types of fields, lead to from the top of its file. */
  container(node: Node): string {
    const { parent } = node;
    if (!parent) return `${this.prefix}this`;
    const wrapper = WRAPPERS[parent.type];
    if (wrapper && parent.children.at(-1) === node)
      return `@typeInfo(${this.container(parent)}).${wrapper}.child`;
    const name = parent.member && nameOf(parent);
    if (name && parent.type === "container_field" && node.role === "type") {
      return `@FieldType(${this.container(enclosingContainer(parent))}, ${quote(name.name)})`;
    }
    if (name && parent.type === "variable_declaration") {
      return node.role === "value" ? this.declaration(parent) : `@TypeOf(${this.declaration(parent)})`;
    }
    throw new Unstatable("the type is generic, or local to a function");
  }

  /** Behind a pointer, so that it can be a method's `self`. */
  private place(pointer: string, type: string): string {
    return `${this.prefix}any(${pointer}(${type})).*`;
  }

  /** Not by `catch`, which would make the compiler analyse function bodies for their errors. */
  private payload(errorUnion: string): string {
    return this.place("*const ", `@typeInfo(@TypeOf(${errorUnion})).error_union.payload`);
  }

  private initial(variable: Node): string {
    const { parent } = variable;
    const isPart = parent?.type === "destructuring";
    const value = (isPart ? parent : variable).child("value");
    if (!value) throw new Unstatable("it has no value");
    return isPart
      ? `(${this.expression(value)})[${parent.children.indexOf(variable)}]`
      : this.expression(value);
  }

  private captured({ kind, operand, owner, index }: Capture): string {
    const { tokens } = owner.source;
    const isInline =
      tokens.is(owner.first, "inline") ||
      tokens.is(owner.first + 2, "inline") ||
      owner.preceding === "inline";
    if (isInline && !(kind === "prong" && prongItems(owner).length === 1)) {
      throw new Unstatable("it can have another type each time that it is inlined");
    }
    const anyIndex = `${this.prefix}any(usize)`;
    if (kind === "item")
      return operand.type === "range_expression" ? anyIndex : `(${this.expression(operand)})[${anyIndex}]`;
    if (kind === "payload") {
      const afterElse = owner.childOfType("else_clause")?.children ?? owner.children;
      const catches = afterElse.some(({ type, preceding }) => type === "payload" && preceding === "else");
      return catches ? this.payload(this.expression(operand)) : `(${this.expression(operand)}).?`;
    }
    const tag = kind === "prong" && index === 0 ? prongItems(owner)[0]?.child("member") : undefined;
    if (!tag) throw new Unstatable("its type is known only inside its function");
    return `(${this.expression(operand)}).${tag.text}`;
  }

  private rewrite(node: Node, root: Node): string {
    if (++this.depth > MAX_DEPTH) throw new Unstatable("it takes too many steps to reach");
    const text = this.replacement(node, root) ?? this.copy(node, root);
    if (text.length > MAX_LENGTH) throw new Unstatable("it takes too many steps to reach");
    this.depth--;
    return text;
  }

  private replacement(node: Node, root: Node): string | undefined {
    if (isContainer(node)) return this.container(node);
    if (node.type === "try_expression" && node.children[0])
      return this.payload(this.rewrite(node.children[0], root));
    if (node.type === "builtin_function" && node.text.startsWith("@This("))
      return this.container(enclosingContainer(node));
    if (JUMP.test(node.type)) return this.jump(node, root);
    const [attempt, handler] =
      node.type === "catch_expression" ? [node.children[0], node.children.at(-1)] : [];
    if (attempt && handler && (JUMP.test(handler.type) || handler.text === "unreachable")) {
      return this.payload(this.rewrite(attempt, root));
    }
    if (node.type !== "identifier" || !isBareName(node)) return undefined;
    const found = lookUp(node.name, node);
    if (!found) throw new Unstatable("a name in it is not declared");
    return root.contains(found.first) && !found.member ? undefined : this.declaration(found);
  }

  /** A jump out of the expression has nowhere to go. A capture that it takes along must still count as used. */
  private jump(node: Node, root: Node): string | undefined {
    const target = node.type === "return_expression" ? undefined : jumpTarget(node);
    if (target && root.contains(target.first)) return undefined;
    const value = jumpValue(node);
    const capture = value?.type === "identifier" ? lookUp(value.name, value) : undefined;
    return capture && root.contains(capture.first) ? `{ _ = &${value?.text}; unreachable; }` : "unreachable";
  }

  private copy(node: Node, root: Node): string {
    const { tokens } = node.source;
    let text = "";
    let at = tokens.start(node.first);
    for (const child of node.children) {
      text += tokens.text.slice(at, tokens.start(child.first)) + this.rewrite(child, root);
      at = tokens.end(child.last);
    }
    text += tokens.text.slice(at, tokens.end(node.last));
    return node.type === "multiline_string" ? `${text}\n` : text;
  }
}

function isBareName({ role, parent, text }: Node): boolean {
  const namesSomethingElse = /^(payload|block_label|break_label|error_type|error_set_declaration)$/.test(
    parent?.type ?? "",
  );
  return (
    role !== "name" && role !== "member" && !namesSomethingElse && text !== "_" && !isPrimitiveType(text)
  );
}
