import type { Line } from "../hover/excerpt";
import { unquote } from "../syntax/literals";

/** What the compiler said of a type. In a packed type, `bits` is set and fields are measured in bits. */
export interface Layout {
  target: string;
  kind: string;
  size: number;
  align: number;
  bits?: number;
  fields: Map<string, { size: number; offset?: number }>;
}

const LOGGED = /@as\((?:[^",]*?, ("(?:[^"\\]|\\.)*")|comptime_int, (\d+)\))/g;

/** Reads a probe's output, a byte per character. Gives the reason instead if the compiler found any real error. */
export function readLayout(output: string): Layout | string {
  const [errors = "", log = ""] = output.split(/^Compile Log Output:\r?$/m);
  const error = errors
    .match(/^(\S.*: )?error: .*/gm)
    ?.find((line) => !line.includes("found compile log statement"));
  if (error) return error;

  const layout: Layout = { target: "", kind: "", size: 0, align: 0, fields: new Map() };
  for (const line of log.split("\n")) {
    const matches = [...line.matchAll(LOGGED)];
    const [tag, ...texts] = matches.flatMap(([, text]) => (text ? [unquote(text)] : []));
    const [first = 0, second] = matches.flatMap(([, , number]) => (number ? [Number(number)] : []));
    if (tag === "zigtidy target") layout.target = texts.join("-");
    if (tag === "zigtidy type") Object.assign(layout, { kind: texts[0], size: first, align: second });
    if (tag === "zigtidy bits") layout.bits = first;
    if (tag === "zigtidy field") layout.fields.set(texts[0] ?? "", { size: first, offset: second });
    if (tag === "zigtidy end") return Number.isSafeInteger(layout.size) ? layout : "the type is too large";
  }
  return "the compiler printed no figures";
}

/** The line of figures for a type, or for one of its fields. */
export function summarize(layout: Layout, field: string | undefined): string | undefined {
  const figures = field === undefined ? typeFigures(layout) : fieldFigures(layout, field);
  // Safety tags make some unions larger in Debug.
  return figures && `${figures} (${layout.target}, Debug)`;
}

/** Writes each field's figures beside it, in one column. */
export function annotate(code: Line[], layout: Layout): Line[] {
  const width = (text: string): number => text.replace(/[\x80-\xbf]/g, "").length;
  const widths = code.filter(({ field }) => field !== undefined).map(({ text }) => width(text));
  const column = Math.max(0, ...widths.filter((length) => length <= 48));
  return code.map((line) => {
    const figures = line.field === undefined ? undefined : fieldFigures(layout, line.field);
    const gap = " ".repeat(Math.max(0, column - width(line.text)));
    return figures ? { ...line, text: `${line.text}${gap} // ${figures}` } : line;
  });
}

function typeFigures({ kind, size, align, bits, fields }: Layout): string {
  if (bits !== undefined)
    return `size ${counted(bits, "bit")}, stored in ${counted(size, "byte")}, align ${align}`;
  const used = [...fields.values()].reduce((sum, field) => sum + field.size, 0);
  return `size ${size}, align ${align}${kind === "struct" ? `, padding ${size - used}` : ""}`;
}

function fieldFigures({ fields, bits }: Layout, name: string): string | undefined {
  const field = fields.get(name);
  if (!field) return undefined;
  const amount = (count: number): string => (bits === undefined ? String(count) : counted(count, "bit"));
  return `${field.offset === undefined ? "" : `offset ${amount(field.offset)}, `}size ${amount(field.size)}`;
}

function counted(count: number, unit: string): string {
  return `${count} ${unit}${count === 1 ? "" : "s"}`;
}
