/** Past this many changed lines, finding the shortest diff takes too long; the whole file is shown. */
const MAX_EDIT_LENGTH = 2000;

/** A unified diff that `patch -p0` applies. All the strings hold a byte per character. */
export async function unifiedDiff(name: string, before: string, after: string): Promise<string> {
  // Only --diff pays for loading it.
  const { structuredPatch } = await import("diff");
  const options = { context: 3, maxEditLength: MAX_EDIT_LENGTH };
  const hunks = structuredPatch(name, name, before, after, "", "", options)?.hunks ?? [
    wholeFile(before, after),
  ];
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  const body = hunks.map(
    ({ oldStart, oldLines, newStart, newLines, lines }) =>
      `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@\n${lines.join("\n")}\n`,
  );
  // `patch` ends a name at a space unless a tab follows it.
  const header = name.includes(" ") ? `${name}\t` : name;
  return `--- ${header}\n+++ ${header}\n${body.join("")}`;
}

function wholeFile(before: string, after: string) {
  const side = (sign: string, text: string): string[] =>
    (text.match(/[^\n]*\n|[^\n]+/g) ?? []).map((line) =>
      line.endsWith("\n") ? sign + line.slice(0, -1) : `${sign}${line}\n\\ No newline at end of file`,
    );
  const [removed, added] = [side("-", before), side("+", after)];
  return {
    oldStart: 1,
    oldLines: removed.length,
    newStart: 1,
    newLines: added.length,
    lines: [...removed, ...added],
  };
}
