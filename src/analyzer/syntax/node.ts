import type { Member } from "./members";
import type { Source } from "./source";

/**
 * A named node of tree-sitter's tree, copied out of wasm memory, over a range of source tokens.
 * A container's members are not among its children: `Source.members` has them.
 */
export class Node {
  parent: Node | undefined;
  /** Set on the node of a whole member. */
  member: Member | undefined;
  private nodes: Node[] | (() => Node[]) = [];

  constructor(
    readonly source: Source,
    public type: string,
    public first: number,
    public last: number,
    /** Its field name in the parent. */
    public role?: string,
  ) {}

  get children(): Node[] {
    return typeof this.nodes === "function" ? this.adopt(this.nodes()).children : this.nodes;
  }

  get text(): string {
    return this.source.tokens.slice(this.first, this.last);
  }

  /** An identifier without its quoting. */
  get name(): string {
    return this.source.tokens.name(this.first);
  }

  /** The text of the token before it. */
  get preceding(): string {
    return this.source.tokens.slice(this.first - 1);
  }

  child(role: string): Node | undefined {
    return this.children.find((node) => node.role === role);
  }

  childOfType(type: string): Node | undefined {
    return this.children.find((node) => node.type === type);
  }

  contains(token: number): boolean {
    return this.first <= token && token <= this.last;
  }

  adopt(children: Node[]): this {
    this.nodes = children;
    for (const child of children) child.parent = this;
    return this;
  }

  /** Makes the children when they are first asked for. */
  defer(make: () => Node[]): void {
    this.nodes = make;
  }
}

export function isContainer(node: Node): boolean {
  return CONTAINER_TYPES.has(node.type);
}

const CONTAINER_TYPES = new Set([
  "source_file",
  "struct_declaration",
  "enum_declaration",
  "union_declaration",
  "opaque_declaration",
]);

/** The node itself or its nearest ancestor that passes a test. */
export function closest(node: Node | undefined, test: (node: Node) => boolean): Node | undefined {
  let found = node;
  while (found && !test(found)) found = found.parent;
  return found;
}

/** A node and those under it, in source order, without entering any for which `enters` is false. */
export function* descendants(root: Node, enters: (node: Node) => boolean = () => true): Generator<Node> {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    yield node;
    if (node !== root && !enters(node)) continue;
    for (const child of node.children.toReversed()) stack.push(child);
  }
}
