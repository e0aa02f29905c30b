/** A template literal without its common indentation and its first and last lines. Backslashes stay. */
export function code(strings: TemplateStringsArray, ...values) {
  const lines = String.raw(strings, ...values)
    .replace(/\\u\{?([0-9a-fA-F]{4,5})\}?/g, (_, hex) => String.fromCodePoint(Number.parseInt(hex, 16)))
    .split("\n")
    .slice(1, -1);
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/[^ ]/)));
  return lines.map((line) => line.slice(indent)).join("\n");
}

/** `const name = @import("name.zig");` */
export const file = (name) => `const ${name} = @import("${name}.zig");`;

/** `const name = @import("name");` */
export const pkg = (name) => `const ${name} = @import("${name}");`;

/** The lines of a file, with its final newline. */
export const lines = (...rows) => `${rows.join("\n")}\n`;
