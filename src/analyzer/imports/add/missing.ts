import { lookUp } from "../../resolve/scope";
import { isKeyword, isPrimitiveType, isPrimitiveValue } from "../../syntax/literals";
import { isContainer, type Node } from "../../syntax/node";
import { Kind } from "../../syntax/scan";
import type { Source } from "../../syntax/source";
import { startOfChain } from "../remove/uses";

/** The name at a position that an import could declare: `mem`, anywhere on `mem.eql`. */
export function nameAt(
  source: Source,
  row: number,
  column: number,
): { name: string; isDeclared: boolean } | undefined {
  const { tokens } = source;
  const offset = tokens.lineStart(row) + column;
  const at = tokens.tokenAt(offset);
  if (tokens.kind(at) !== Kind.Word || offset >= tokens.end(at)) return undefined;
  const token = startOfChain(tokens, at);
  const word = tokens.slice(token);
  if (tokens.kind(token) !== Kind.Word || word === "_") return undefined;
  if (isKeyword(word) || isPrimitiveType(word) || isPrimitiveValue(word)) return undefined;
  return { name: tokens.name(token), isDeclared: isDeclared(source.nodeAt(token)) };
}

/** Whether a word refers to a declaration that is not there. No where the code is too broken to tell. */
export function isUndeclared(source: Source, token: number): boolean {
  const node = source.nodeAt(token);
  const { parent } = node;
  // `async f()` and `await frame` are Zig 0.14.
  const isOldKeyword = /^(async|await)$/.test(node.text) && source.tokens.kind(token + 1) === Kind.Word;
  const namesOperand = parent?.type.startsWith("asm_") && node.preceding === "[";
  if (node.type !== "identifier" || isOldKeyword || namesOperand) return false;
  return parent?.type !== "ERROR" && !isDeclared(node);
}

/** Why a name cannot be declared at the top level, if it cannot. Zig lets nothing inside hide it, and no field share it. */
export function findClash(source: Source, name: string): string | undefined {
  const { tokens } = source;
  const [member] = source.membersNamed(name);
  if (member) return member.kind === "field" ? "is already declared, as a field" : "is already declared";
  const words: number[] = [];
  for (let token = 0; token < tokens.count; token++) {
    const isBare = tokens.kind(token) === Kind.Word && tokens.kind(token - 1) !== Kind.Dot;
    if (isBare && tokens.name(token) === name) words.push(token);
  }
  for (const token of words) {
    const mayDeclare =
      /^(const|var|fn)$/.test(tokens.slice(token - 1)) || /^[:|,]$/.test(tokens.slice(token + 1));
    if (!mayDeclare) continue;
    const node = source.nodeAt(token);
    if (declaresLocal(node)) return `is already declared, locally on line ${tokens.row(token) + 1}`;
    if (wouldBeAmbiguous(node, words))
      return `is already declared, in a container on line ${tokens.row(token) + 1}`;
  }
  return undefined;
}

function isDeclared(node: Node): boolean {
  const declares =
    node.role === "name" ||
    /^(payload|block_label|break_label|error_set_declaration)$/.test(node.parent?.type ?? "");
  return declares || lookUp(node.name, node) !== undefined;
}

function declaresLocal({ role, parent }: Node): boolean {
  if (parent?.type === "parameter")
    return role === "name" && parent.parent?.parent?.child("body") !== undefined;
  return (
    parent?.type === "payload" ||
    (role === "name" && parent?.type === "variable_declaration" && !parent.member)
  );
}

/** A container may declare an outer name again, as long as nothing in it uses the name bare. */
function wouldBeAmbiguous({ role, parent, source, first }: Node, words: number[]): boolean {
  const container = parent?.parent;
  if (role !== "name" || !container || !isContainer(container) || parent.member?.kind === "field")
    return false;
  return words.some((token) => {
    const use = token !== first && container.contains(token) ? source.nodeAt(token) : undefined;
    return use !== undefined && use.role !== "name" && !/label|error_set/.test(use.parent?.type ?? "");
  });
}
