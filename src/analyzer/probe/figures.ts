import type { Line } from "../hover/excerpt";
import type { Answer, Layout } from "./answer";

/** The figures of a type, or of one of its fields. */
export function summarize({ layout, kind, align }: Answer, field: string | undefined): string | undefined {
  if (!layout || !Number.isSafeInteger(layout.size)) return undefined;
  const isOwnSize = field === undefined || kind === "enum";
  return isOwnSize
    ? typeFigures({ ...layout, align: align ?? layout.align }, kind)
    : fieldFigures(layout, field);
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

function typeFigures({ size, align, bits, fields }: Layout, kind: string | undefined): string {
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
