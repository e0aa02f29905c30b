import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { realPath } from "./disk";

/**
 * A file's name with the links among its folders resolved. A link to the file itself stays, since
 * the compiler looks for its imports beside the link.
 */
export function ownPath(path: string): string {
  const folder = dirname(path);
  // A folder that is not there yet may be under a link all the same.
  return join(folder === path || existsSync(folder) ? realPath(folder) : ownPath(folder), basename(path));
}
