/** One table gives each option's type, default and check. */
export interface Option<T> {
  default: T;
  /** The values it takes, in words. */
  takes: string;
  accepts(value: unknown): boolean;
  /** All its values, where they can be listed. */
  choices?: T[];
  /** The same check in JSON Schema's words, and what the option does: for doc/zigtidy.schema.json. */
  json?: object;
  description?: string;
}

export interface Group {
  [name: string]: Option<unknown> | Group;
}

export type Values<G> = { [K in keyof G]: G[K] extends Option<infer T> ? T : Values<G[K]> };

export interface Problem {
  /** Such as `imports.placement`. */
  path: string;
  message: string;
}

export function option<T>(fallback: T, takes: string, accepts: (value: unknown) => boolean): Option<T> {
  return { default: fallback, takes, accepts };
}

export function flag(fallback: boolean): Option<boolean> {
  return {
    ...option(fallback, "true or false", (value) => typeof value === "boolean"),
    choices: [fallback, !fallback],
    json: { type: "boolean" },
  };
}

/** The first value is the default. */
export function oneOf<const T extends string | boolean>(first: T, ...rest: T[]): Option<T> {
  const choices = [first, ...rest];
  return {
    ...option(first, inWords(choices), (value) => choices.includes(value as T)),
    choices,
    json: { enum: choices },
  };
}

/** It has no default. */
export function text(takes: string, pattern?: RegExp): Option<string | undefined> {
  return {
    ...option(undefined, takes, (value) => typeof value === "string" && (pattern?.test(value) ?? true)),
    json: { type: "string", pattern: pattern?.source },
  };
}

export function texts(takes: string): Option<string[]> {
  return {
    ...option([], takes, (list) => Array.isArray(list) && list.every((item) => typeof item === "string")),
    json: { type: "array", items: { type: "string" } },
  };
}

export function listOf<T extends string>(values: readonly T[]): Option<T[]> {
  const accepts = (list: unknown): boolean =>
    Array.isArray(list) && list.every((item) => values.includes(item));
  return option<T[]>([], `a list of ${inWords(values)}`, accepts);
}

export function count(fallback: number): Option<number> {
  return option(fallback, "a whole number from 1", (value) => Number.isInteger(value) && Number(value) >= 1);
}

export function described<T>(entry: Option<T>, description: string): Option<T> {
  return { ...entry, description };
}

export function isOption(entry: Option<unknown> | Group): entry is Option<unknown> {
  return typeof entry.accepts === "function";
}

/** Fills in defaults. A wrong value gets its default too, and is added to `problems`. */
export function readOptions<G extends Group>(
  group: G,
  given: unknown,
  problems: Problem[],
  path = "",
): Values<G> {
  // An empty Lua table arrives as a list.
  const isTable = typeof given === "object" && given !== null && !(Array.isArray(given) && given.length > 0);
  const table = new Map<string, unknown>(isTable ? Object.entries(given) : []);
  const names = Object.keys(group);
  const pathTo = (name: string): string => (path ? `${path}.${name}` : name);
  const report = (at: string, complaint: string): void => {
    problems.push({ path: at, message: `${at || "the top level"} ${complaint}` });
  };

  if (!isTable && given !== undefined)
    report(path, `is ${show(given)}; it takes a table of ${names.join(", ")}`);
  for (const name of table.keys()) {
    if (!names.includes(name)) report(pathTo(name), `is not an option; those here are ${names.join(", ")}`);
  }
  const values = Object.entries(group).map(([name, entry]) => {
    const value = table.get(name);
    if (!isOption(entry)) return [name, readOptions(entry, value, problems, pathTo(name))];
    if (value !== undefined && entry.accepts(value)) return [name, value];
    if (value !== undefined) report(pathTo(name), `is ${show(value)}; it takes ${entry.takes}`);
    return [name, entry.default];
  });
  return Object.fromEntries(values);
}

function show(value: unknown): string {
  return JSON.stringify(value).slice(0, 60);
}

function inWords(values: readonly unknown[]): string {
  return `${values.slice(0, -1).map(show).join(", ")} or ${show(values.at(-1))}`;
}
