/**
 * The analyzer's text holds one character per byte. Offsets are then Neovim's columns, and bytes
 * that are not UTF-8 pass through unharmed. These convert at the edges.
 */

const NON_ASCII = /[^\0-\x7f]/;

/** Bytes as the UTF-8 text that they spell, for display and for file names. */
export function decode(bytes: string): string {
  if (!NON_ASCII.test(bytes)) return bytes;
  return new TextDecoder().decode(Uint8Array.from(bytes, (char) => char.charCodeAt(0)));
}

export function encode(text: string): string {
  if (!NON_ASCII.test(text)) return text;
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}

/** `toLowerCase` would also change bytes above 127. */
export function lowerAscii(bytes: string): string {
  if (!NON_ASCII.test(bytes)) return bytes.toLowerCase();
  return bytes.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** `trim` would also take 0xA0, the last byte of "à". */
export function trimAscii(bytes: string): string {
  let start = 0;
  let end = bytes.length;
  while (start < end && bytes.charCodeAt(start) <= 32) start++;
  while (end > start && bytes.charCodeAt(end - 1) <= 32) end--;
  return bytes.slice(start, end);
}
