import { readFileSync } from "node:fs";
import { statFile } from "./disk";

/**
 * The text of a zigtidy.json or .gitignore, which PowerShell and Notepad may have saved as UTF-16.
 * Bytes that are not UTF-8 become U+FFFD.
 */
export function readSettingsFile(path: string): string {
  if (!statFile(path)) throw new Error("not a file");
  return decodeSettings(readFileSync(path)).replace(/^\ufeff+/, "");
}

function decodeSettings(bytes: Buffer): string {
  const opening = bytes.toString("latin1", 0, 4);
  if (/^(..\0\0|\0\0)/s.test(opening)) throw new Error("it is UTF-32; convert it to UTF-8");
  if (/^(\xff\xfe|.\0)/s.test(opening)) return bytes.toString("utf16le");
  if (/^(\xfe\xff|\0)/.test(opening)) return bytes.swap16().toString("utf16le");
  return bytes.toString();
}
