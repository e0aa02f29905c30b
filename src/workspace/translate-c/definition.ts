import { cNameOf, findCDeclaration } from "../../analyzer/hover/c-declaration";
import type { Hover } from "../../analyzer/hover/hover";
import { readText, statFile } from "../files/disk";
import type { Workspace } from "../workspace";
import { yieldToEventLoop } from "../yield";

/** Where a header declares what a hover found in a translation. Nothing unless just one does. */
export async function findInHeaders(
  { declaration }: Hover,
  { toolchain }: Workspace,
): Promise<{ path: string; row: number; column: number } | undefined> {
  const node = declaration?.node;
  const headers = node && toolchain.translationAt(node.source.path)?.headers;
  const wanted = node && cNameOf(node);
  if (!headers || !wanted) return undefined;
  const word = wanted.field ?? wanted.name.replace(/^(struct|union|enum)_/, "");

  const places = [];
  for (const path of headers) {
    await yieldToEventLoop();
    const stats = statFile(path);
    const text = stats && readText(path, stats);
    const place = text?.includes(word) ? findCDeclaration(text, wanted.name, wanted.field) : undefined;
    if (place) places.push({ path, ...place });
  }
  return places.length === 1 ? places[0] : undefined;
}
