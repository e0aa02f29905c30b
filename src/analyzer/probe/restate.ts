import { jumpTarget, jumpValue } from "../resolve/branches";
import { enclosingContainer, lookUp, nameOf, runsAtComptime } from "../resolve/scope";
import { quote } from "../syntax/literals";
import { closest, isContainer, type Node } from "../syntax/node";
import type { Appendix } from "./appendix";
import { copyContainer, pathTo } from "./containers";
import { copy, outerDeclaration } from "./copy";
import { restateLocal } from "./locals";
import { orElse, Unstatable } from "./unstatable";

const MAX_LENGTH = 20_000;
const MAX_DEPTH = 100;
const MAX_STEPS = 20_000;
const JUMP = /^(return|break|continue)_expression$/;
const ABOUT_ITS_FUNCTION = /^@(errorReturnTrace|src|frame|frameAddress|returnAddress|inComptime|cVaStart)$/;
/** Places where Zig may need a call's value, and not only its type. */
const MAY_BE_COMPTIME = /_type$|^(arguments|range_expression|struct_initializer)$/;

/**
 * Restates code from anywhere in a file as an expression of the same type at the file's top level, so
 * that the compiler works out the type and the resolver need not be trusted. Throws `Unstatable`.
 */
export class Restater {
  private depth = 0;
  private steps = 0;
  private readonly copies = new Map<Node, string | Unstatable>();

  constructor(readonly appendix: Appendix) {}

  expression(root: Node): string {
    return this.rewrite(root, root);
  }

  /** What a variable, parameter or capture holds, or a member of a container. */
  declaration(node: Node): string {
    const name = nameOf(node);
    if (!node.member || !name) return restateLocal(node, this);
    return orElse(
      () => `${this.container(enclosingContainer(node))}.${name.text}`,
      (refusal) => {
        // A generic's constant need not depend on its parameters.
        if (node.member?.kind !== "const") throw refusal;
        return restateLocal(node, this);
      },
    );
  }

  /** A container itself or, if it is local to a function, a copy. */
  container(node: Node): string {
    const copied = this.copies.get(node);
    if (copied instanceof Unstatable) throw copied;
    const named = (outer: Node): string | undefined => {
      const name = outer.parent ? this.copies.get(outer) : this.appendix.file;
      return typeof name === "string" ? name : undefined;
    };
    return pathTo(node, named) ?? this.copyOf(node);
  }

  /** A run-time value of a type. It is read through a pointer, so that it can be a method's `self`. */
  place(pointer: string, type: string): string {
    return `${this.appendix.any(`${pointer}(${type})`)}.*`;
  }

  /** A value of an error union's payload. `catch` would make the compiler analyse function bodies for their errors. */
  payload(errorUnion: string): string {
    return this.place("*const ", `@typeInfo(@TypeOf(${errorUnion})).error_union.payload`);
  }

  /** The type that an expression is or, behind at most one pointer, has. */
  owner(object: Node): string {
    const { library } = this.appendix;
    return this.appendix.hoist(`${library}.Pointee(${library}.Of(@TypeOf(.{${this.expression(object)}})))`);
  }

  private copyOf(node: Node): string {
    const hint = node.role === "value" && node.parent ? nameOf(node.parent)?.text : undefined;
    const name = this.appendix.newName(hint);
    // It may refer to itself.
    this.copies.set(node, name);
    return orElse(
      () => this.appendix.define(name, copyContainer(node, this)),
      (refusal) => {
        this.copies.set(node, refusal);
        this.appendix.failure(refusal.message, name);
        throw refusal;
      },
    );
  }

  private rewrite(node: Node, root: Node): string {
    try {
      const isWithinLimits = ++this.depth <= MAX_DEPTH && ++this.steps <= MAX_STEPS;
      const text = isWithinLimits && (this.replacement(node, root) ?? this.copy(node, root));
      if (text === false || text.length > MAX_LENGTH)
        throw new Unstatable("it takes too many steps to reach");
      return text;
    } finally {
      this.depth--;
    }
  }

  private copy(node: Node, root: Node): string {
    return copy(node, (child) => this.rewrite(child, root));
  }

  private replacement(node: Node, root: Node): string | undefined {
    if (isContainer(node)) return this.container(node);
    if (node.type === "try_expression" && node.children[0])
      return this.payload(this.rewrite(node.children[0], root));
    if (node.type === "builtin_function" && node.text.startsWith("@This("))
      return this.container(enclosingContainer(node));
    if (node.type === "builtin_identifier" && ABOUT_ITS_FUNCTION.test(node.text))
      throw new Unstatable("its type is known only inside its function");
    if (node.type === "call_expression") return this.call(node, root);
    if (JUMP.test(node.type)) return this.jump(node, root);
    const [attempt, handler] =
      node.type === "catch_expression" ? [node.children[0], node.children.at(-1)] : [];
    if (attempt && handler && (JUMP.test(handler.type) || handler.text === "unreachable")) {
      return this.payload(this.rewrite(attempt, root));
    }
    const outer = outerDeclaration(node, root);
    return outer && this.declaration(outer);
  }

  /** A call's result by its signature where that tells, since the compiler analyses callees even in `@TypeOf`. */
  private call(node: Node, root: Node): string | undefined {
    const callee = node.child("function");
    const isArgument = (inner: Node): boolean => inner.parent?.type === "call_expression" && !inner.role;
    const stop = closest(
      node,
      (inner) => inner === root || isArgument(inner) || MAY_BE_COMPTIME.test(inner.type),
    );
    if (!callee || stop !== root || MAY_BE_COMPTIME.test(root.type) || runsAtComptime(node)) return undefined;

    const { appendix } = this;
    const { library } = appendix;
    const [object, member] = [callee.child("object"), callee.child("member")];
    let result: string;
    if (object && member && callee.type === "field_expression") {
      const owner = this.owner(object);
      const isDeclared = `${library}.isContainer(${owner}) and @hasDecl(${owner}, ${quote(member.name)})`;
      result = `if (${isDeclared}) ${library}.runtimeResult(@TypeOf(${owner}.${member.text})) else null`;
    } else if (callee.type === "identifier") {
      result = `${library}.runtimeResult(@TypeOf(${this.expression(callee)}))`;
    } else return undefined;

    const name = appendix.hoist(`@as(?type, ${result})`);
    const made = orElse(
      () => this.copy(node, root),
      ({ message }) => appendix.failure(message),
    );
    return `(if (${name} != null) ${appendix.any(`${name}.?`)} else ${made})`;
  }

  /** A jump out of the expression becomes `unreachable`. In `catch |e| return e`, the capture must stay used. */
  private jump(node: Node, root: Node): string | undefined {
    const target = node.type === "return_expression" ? undefined : jumpTarget(node);
    if (target && root.contains(target.first)) return undefined;
    const value = jumpValue(node);
    const capture = value?.type === "identifier" ? lookUp(value.name, value) : undefined;
    return capture && root.contains(capture.first) ? `{ _ = &${value?.text}; unreachable; }` : "unreachable";
  }
}
