import { quote, unquote } from "../syntax/literals";
import { OWN_NAME } from "./appendix";
import { STOP } from "./in-place";

/** A type's figures. In a packed type, `bits` is set and fields are measured in bits. */
export interface Layout {
  size: number;
  align: number;
  bits?: number;
  fields: Map<string, { size: number; offset?: number }>;
}

/** An error of the compiler's. Rows and columns count from 0. */
export interface Fault {
  message: string;
  place?: { path: string; row: number; column: number };
}

/** As much as the compiler got to say, a byte per character. Types and values are in its own spelling. */
export interface Answer {
  target?: string;
  type?: string;
  /** The tag of its `@typeInfo`. */
  kind?: string;
  /** Whether the subject is that type, rather than a value of it. */
  isType?: boolean;
  /** The type of each field, or the value of each tag. */
  members: Map<string, string>;
  layout?: Layout;
  isComptimeOnly?: boolean;
  /** The subject's own alignment, if that is not its type's. */
  align?: number;
  value?: string;
  /** The members of an error set, or of a function's. */
  errors?: string[] | "anyerror";
  /** Those that the probe itself led to come first. */
  faults: Fault[];
}

const LOGGED = /@as\((?:[^",]*?, ("(?:[^"\\]|\\.)*")|comptime_int, (-?\d+)\))/g;
/** Up to Zig 0.16, a string of one repeated byte, such as the name `xx`, is logged as numbers. */
const REPEATED = /(?<=@as\((?:\[:0\]const |\*const \[\d+:0\])u8, )&\.\{ (\d+)((?:, \1)*) \}/g;

/** Reads what `library.ts` logged. Errors elsewhere in the program do not spoil what was logged before them. */
export function readAnswer(output: string): Answer {
  const [errors = "", log = ""] = output.split(/^Compile Log Output:\r?$/m);
  const answer: Answer = { members: new Map(), faults: readFaults(errors) };
  const layout: Layout = { size: 0, align: 0, fields: new Map() };
  const names: string[] = [];
  let value = "";
  for (const line of log.split(/\r?\n/)) {
    const matches = [...withStrings(line).matchAll(LOGGED)];
    const [tag = "", name = "", ...texts] = matches.flatMap(([, text]) => (text ? [unquote(text)] : []));
    const digits = matches.flatMap(([, , number]) => number ?? []);
    const [first = 0, second] = digits.map(Number);
    const type = /, @as\(type, (.*)\)$/.exec(line)?.[1] ?? "";
    const readers: Record<string, () => unknown> = {
      target: () => Object.assign(answer, { target: [name, ...texts].join("-") }),
      type: () => Object.assign(answer, { type, kind: name, isType: first === 1 }),
      member: () => answer.members.set(name, type),
      tag: () => answer.members.set(name, digits[0] ?? ""),
      bits: () => Object.assign(layout, { bits: first }),
      field: () => layout.fields.set(name, { size: first, offset: second }),
      size: () => Object.assign(answer, { layout: Object.assign(layout, { size: first, align: second }) }),
      comptime: () => Object.assign(answer, { isComptimeOnly: true }),
      pointer: () => Object.assign(answer, { align: Number(/^\*align\((\d+)/.exec(type)?.[1]) || undefined }),
      "value type": () =>
        Object.assign(answer, {
          value: /.(?=\)$)/.test(value) ? after(value, `, @as(${type}, `) : undefined,
        }),
      error: () => names.push(name),
      errors: () => Object.assign(answer, { errors: names.sort() }),
      anyerror: () => Object.assign(answer, { errors: "anyerror" }),
    };
    if (tag === "zigtidy value") value = line;
    else if (tag.startsWith("zigtidy ")) readers[tag.slice("zigtidy ".length)]?.();
  }
  return answer;
}

function withStrings(line: string): string {
  return line.replace(REPEATED, (_, byte: string, more: string) =>
    quote(String.fromCharCode(Number(byte)).repeat(more.split(",").length)),
  );
}

/** The last argument of the `@as` that starts with `opening`. */
function after(line: string, opening: string): string | undefined {
  return line.includes(opening) ? line.slice(line.indexOf(opening) + opening.length, -1) : undefined;
}

export function readFaults(output: string): Fault[] {
  const faults = output.split(/^(?=(?:\S.*:\d+:\d+: )?error: )/m).flatMap((block) => {
    const [, path, row, column, message] = /^(?:(\S.*?):(\d+):(\d+): )?error: (.*)/.exec(block) ?? [];
    if (!message || message === STOP || message === "found compile log statement") return [];
    const place = path ? { path, row: Number(row) - 1, column: Number(column) - 1 } : undefined;
    return [{ message, place, isOurs: OWN_NAME.test(block) }];
  });
  return faults.sort((a, b) => Number(b.isOurs) - Number(a.isOurs));
}
