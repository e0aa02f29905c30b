/** The same for `TextBuffer`, `text_buffer` and `text-buffer`. */
export function normalizeName(name: string): string {
  return name.replace(/[-_.]/g, "").toLowerCase();
}

/** Each way to read a name as a namespace and its member: `TokenTag` as `Token.Tag`, and as `Tag.Token`. */
export function splitName(name: string): [outer: string, inner: string][] {
  return [...name.matchAll(/(?<=[a-z\d])(?=[A-Z])|(?<=.)_(?=.)/g)].flatMap((cut): [string, string][] => {
    const [head, tail] = [name.slice(0, cut.index), name.slice(cut.index + cut[0].length)];
    return [
      [head, tail],
      [tail, head],
    ];
  });
}
