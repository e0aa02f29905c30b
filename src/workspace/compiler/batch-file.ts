import { type Command, systemProgram } from "./program";

/**
 * Only cmd.exe runs a `.cmd` or `.bat`, and it takes a line of shell code. So the line names variables, and the
 * words are their values: cmd.exe does not expand `%` a second time, and `&` or `^` mean nothing between quotes.
 */
export function throughCmd({ words, env }: Command): Command {
  if (words.some((word) => /[\r\n]/.test(word))) throw new Error("a batch file cannot take a line break");
  const values = Object.fromEntries(words.map((word, index) => [`ZIGTIDY_${index}`, quote(word)]));
  const line = Object.keys(values).map((name) => `%${name}%`);
  return {
    words: [systemProgram("cmd.exe"), "/d", "/v:off", "/s", "/c", `"${line.join(" ")}"`],
    env: { ...env, ...values },
    isQuoted: true,
  };
}

/**
 * A quote is doubled, as `\"` would end the quoting for cmd.exe. Plain words stay bare for a wrapper that
 * compares `"%1"` with them.
 */
function quote(word: string): string {
  if (/^[\w.:\\/-]+$/.test(word)) return word;
  return `"${word.replace(/(\\*)("|$)/g, "$1$1$2$2")}"`;
}
