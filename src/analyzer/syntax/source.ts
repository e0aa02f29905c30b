import type { Parser } from "web-tree-sitter";
import { cutMembers, type Member } from "./members";
import { isContainer, Node } from "./node";
import { parseNodes } from "./parse";
import { reshapeField } from "./reshape";
import { bodySkeleton, memberSkeleton } from "./skeleton";
import { type Shortcuts, Tokens } from "./tokens";

/** One version of one file. It is scanned at once; a member is parsed when a feature first needs it. */
export class Source {
  readonly tokens: Tokens;
  private file: Node | undefined;
  private readonly cuts = new Map<Node, Member[]>();
  private readonly names = new Map<Node, Map<string, Member[]>>();
  private readonly trees = new Map<Member, Node>();

  /** `text` holds a byte per character, with no byte-order mark. Throws a `Refusal` past the limits. */
  constructor(
    text: string,
    private readonly grammar: Parser | undefined,
    readonly path = "",
    shortcuts?: Shortcuts,
  ) {
    this.tokens = new Tokens(text, shortcuts);
  }

  get root(): Node {
    this.file ??= new Node(this, "source_file", 0, this.tokens.count - 1);
    return this.file;
  }

  /** Organizing, folds and the syntax check need none. */
  get parser(): Parser {
    if (!this.grammar) throw new Error("this source was made without a parser");
    return this.grammar;
  }

  members(container = this.root): Member[] {
    let members = this.cuts.get(container);
    if (!members) {
      members = cutMembers(this.tokens, container === this.root ? undefined : this.braceOf(container));
      this.cuts.set(container, members);
    }
    return members;
  }

  /** Before Zig 0.14, a field and a declaration could share a name. */
  membersNamed(name: string, container = this.root): Member[] {
    let names = this.names.get(container);
    if (!names) {
      names = new Map();
      for (const member of this.members(container)) {
        if (member.name === undefined) continue;
        const key = this.tokens.name(member.name);
        const same = names.get(key);
        if (same) same.push(member);
        else names.set(key, [member]);
      }
      this.names.set(container, names);
    }
    return names.get(name) ?? [];
  }

  tree(member: Member, container = this.root): Node {
    let node = this.trees.get(member);
    if (!node) {
      node = this.parseMember(member);
      node.member = member;
      node.parent = container;
      this.trees.set(member, node);
    }
    return node;
  }

  /** The innermost node that holds a token. */
  nodeAt(token: number): Node {
    for (let node = this.root; ; ) {
      const member = isContainer(node) ? memberAt(this.members(node), token) : undefined;
      const inner = member ? this.tree(member, node) : node.children.find((child) => child.contains(token));
      if (!inner) return node;
      node = inner;
    }
  }

  /** The `{` of a container, error set or switch. */
  braceOf(node: Node): number {
    let token = node.first;
    while (token < node.last && !this.tokens.is(token, "{")) token = this.tokens.after(token);
    return token;
  }

  private parseMember(member: Member): Node {
    const nodes = parseNodes(this, memberSkeleton(this.tokens, member));
    const [node] = nodes;
    if (!node || nodes.length > 1) return new Node(this, "ERROR", member.first, member.last).adopt(nodes);
    if (member.kind === "field" && node.type !== "ERROR") reshapeField(node, member.name !== undefined);
    node.first = member.first;
    node.last = member.last;
    const brace = member.body;
    if (brace !== undefined)
      node.children.find((child) => child.first === brace)?.defer(() => this.parseBody(brace));
    return node;
  }

  private parseBody(brace: number): Node[] {
    const nodes = parseNodes(this, bodySkeleton(this.tokens, brace));
    return nodes.flatMap((node) =>
      node.type === "test_declaration" ? (node.childOfType("block")?.children ?? []) : node,
    );
  }
}

function memberAt(members: Member[], token: number): Member | undefined {
  let [low, high] = [0, members.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((members[middle]?.last ?? 0) < token) low = middle + 1;
    else high = middle;
  }
  return (members[low]?.first ?? Infinity) <= token ? members[low] : undefined;
}
