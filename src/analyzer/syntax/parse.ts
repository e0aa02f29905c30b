import type { Language, Parser, Tree } from "web-tree-sitter";
import { parseDeadlineMs } from "../limits";
import { Node } from "./node";
import { reshape } from "./reshape";
import { type Skeleton, tableSkeleton } from "./skeleton";
import type { Source } from "./source";

/** The top nodes of a skeleton. None if it is too large or too slow to parse. */
export function parseNodes(source: Source, skeleton: Skeleton | undefined): Node[] {
  return (skeleton && withTree(source.parser, skeleton, (tree) => copyTree(source, tree, skeleton))) ?? [];
}

function parseTable(source: Source, brace: number): Node[] {
  const [constant] = parseNodes(source, tableSkeleton(source.tokens, brace));
  return constant?.children.at(-1)?.childOfType("initializer_list")?.children ?? [];
}

function withTree<T>(parser: Parser, skeleton: Skeleton, read: (tree: Tree) => T): T | undefined {
  const deadline = performance.now() + parseDeadlineMs(skeleton.tokenCount);
  const tree = parser.parse(skeleton.text, null, { progressCallback: () => performance.now() > deadline });
  if (!tree) {
    // Or the next parse would resume this one.
    parser.reset();
    return undefined;
  }
  try {
    return read(tree);
  } finally {
    tree.delete();
  }
}

/** Without recursion: a long `else if` chain or sum is as deep as it is long. */
function copyTree(source: Source, tree: Tree, { origins, tables }: Skeleton): Node[] {
  const cursor = tree.walk();
  const types = nodeTypes(tree.language);
  const open: { node: Node; children: Node[] }[] = [];
  const top: Node[] = [];
  const add = (node: Node): void => {
    if (node.type === "initializer_list" && tables.includes(node.first))
      node.defer(() => parseTable(source, node.first));
    (open.at(-1)?.children ?? top).push(reshape(node));
  };
  try {
    let hasNode = cursor.gotoFirstChild();
    while (hasNode) {
      const nodeType = types.get(cursor.nodeTypeId);
      if (nodeType) {
        const { startIndex, endIndex } = cursor;
        const [first, last] = [origins[startIndex] ?? 0, origins[endIndex - 1] ?? 0];
        const node = new Node(source, nodeType, first, last, cursor.currentFieldName ?? undefined);
        if (endIndex > startIndex) {
          if (nodeType !== "identifier" && cursor.gotoFirstChild()) {
            open.push({ node, children: [] });
            continue;
          }
          add(node);
        }
      }
      hasNode = cursor.gotoNextSibling();
      for (let done = hasNode ? undefined : open.pop(); done; done = hasNode ? undefined : open.pop()) {
        add(done.node.adopt(done.children));
        cursor.gotoParent();
        hasNode = cursor.gotoNextSibling();
      }
    }
    return top;
  } finally {
    cursor.delete();
  }
}

const ERROR_ID = 0xffff;
const KEYWORD_LITERALS = new Set(["null", "undefined", "unreachable"]);
const typesByLanguage = new WeakMap<Language, Map<number, string>>();

/** The types of the nodes to copy, by id: the named ones, and three values that the grammar leaves unnamed. */
function nodeTypes(language: Language): Map<number, string> {
  let types = typesByLanguage.get(language);
  if (!types) {
    types = new Map([[ERROR_ID, "ERROR"]]);
    for (const [id, type] of language.types.entries()) {
      if (type && language.nodeTypeIsNamed(id)) types.set(id, type);
      else if (KEYWORD_LITERALS.has(type)) types.set(id, "keyword_literal");
    }
    typesByLanguage.set(language, types);
  }
  return types;
}
