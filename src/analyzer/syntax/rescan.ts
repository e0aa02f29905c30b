import { type Scan, scan } from "./scan";

const CHUNK = 4096;

/** Scans a text by reusing the scan of an earlier version: only the lines between their common ends are read. */
export function rescan(text: string, oldText: string, old: Scan): Scan {
  const shortest = Math.min(text.length, oldText.length);
  const head = commonLength(shortest, (from, to) => text.slice(from, to) === oldText.slice(from, to));
  const tail = commonLength(
    shortest - head,
    (from, to) =>
      text.slice(text.length - to, text.length - from) ===
      oldText.slice(oldText.length - to, oldText.length - from),
  );

  // Whole lines: from the start of `firstRow` up to the start of `endRow`, as the old text numbers them.
  const firstRow = countUpTo(old.lineStarts, old.lineStarts.length, head) - 1;
  const endRow = countUpTo(old.lineStarts, old.lineStarts.length, oldText.length - tail);
  const start = old.lineStarts[firstRow] ?? 0;
  const oldEnd = old.lineStarts[endRow] ?? oldText.length + 1;
  const growth = text.length - oldText.length;
  const middle = scan(text.slice(start, oldEnd + growth - 1));
  const addedRows = middle.lineStarts.length - (endRow - firstRow);

  const [from, to] = [
    countUpTo(old.starts, old.count, start - 1),
    countUpTo(old.starts, old.count, oldEnd - 1),
  ];
  const count = from + middle.count + old.count - to;
  const kinds = new Uint8Array(count);
  kinds.set(old.kinds.subarray(0, from));
  kinds.set(middle.kinds.subarray(0, middle.count), from);
  kinds.set(old.kinds.subarray(to, old.count), from + middle.count);
  const tokenValues = (key: "starts" | "ends" | "rows", offset: number, shift: number): Int32Array =>
    stitch(
      old[key].subarray(0, from),
      middle[key].subarray(0, middle.count),
      offset,
      old[key].subarray(to, old.count),
      shift,
    );
  const offsets = (key: "lineStarts" | "comments"): Int32Array => {
    const before = (offset: number): number => countUpTo(old[key], old[key].length, offset - 1);
    return stitch(
      old[key].subarray(0, before(start)),
      middle[key],
      start,
      old[key].subarray(before(oldEnd)),
      growth,
    );
  };
  return {
    count,
    kinds,
    starts: tokenValues("starts", start, growth),
    ends: tokenValues("ends", start, growth),
    rows: tokenValues("rows", firstRow, addedRows),
    lineStarts: offsets("lineStarts"),
    comments: offsets("comments"),
  };
}

/** How many of the first `count` sorted numbers are at most `value`. */
export function countUpTo(sorted: Int32Array, count: number, value: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? 0) <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Compares in shrinking chunks, since the engine compares strings far faster than a loop can. */
function commonLength(limit: number, agree: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let chunk = CHUNK; chunk >= 1; chunk /= 8) {
    while (length + chunk <= limit && agree(length, length + chunk)) length += chunk;
  }
  return length;
}

function stitch(
  head: Int32Array,
  middle: Int32Array,
  offset: number,
  tail: Int32Array,
  shift: number,
): Int32Array {
  const whole = new Int32Array(head.length + middle.length + tail.length);
  whole.set(head);
  let at = head.length;
  for (let index = 0; index < middle.length; index++) whole[at++] = (middle[index] ?? 0) + offset;
  if (shift === 0) whole.set(tail, at);
  else for (let index = 0; index < tail.length; index++) whole[at++] = (tail[index] ?? 0) + shift;
  return whole;
}
