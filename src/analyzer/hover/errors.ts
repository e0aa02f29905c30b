import type { Type } from "../resolve/model";
import { identifier } from "../syntax/literals";

export const LINE_WIDTH = 72;

/** The lines that list an error set under a declaration. Nothing if that names them all, or some are not known. */
export function listErrors(type: Type | undefined, above: string[], room: number): string[] | undefined {
  const names = type?.kind === "errorSet" ? (type.errors ?? []).map(identifier) : [];
  const sets = above.join(" ").match(/error\s*\{[^}]*/g) ?? [];
  const written = new Set(sets.flatMap((set) => set.split(/[\s,{]+/)));
  return names.every((name) => written.has(name)) ? undefined : ["", ...pack(names, room)];
}

function pack(names: string[], room: number): string[] {
  const whole = `error{${names.length > 1 ? ` ${names.join(", ")} ` : names.join("")}}`;
  if (names.length <= room && whole.length <= LINE_WIDTH) return [whole];
  const rows = inRows(names.slice(0, room));
  return ["error{", ...rows, ...(names.length > room ? [`    // ... ${names.length - room} more`] : []), "}"];
}

/** Names on indented lines, as many as fit on each. */
export function inRows(names: string[]): string[] {
  const rows: string[] = [];
  for (const name of names) {
    const last = rows.at(-1);
    if (last && last.length + name.length < LINE_WIDTH) rows[rows.length - 1] = `${last} ${name},`;
    else rows.push(`    ${name},`);
  }
  return rows;
}
