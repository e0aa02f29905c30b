import type { Route } from "../../analyzer/imports/add/exports";
import type { SummarizedFile } from "../files/file-index";

/** Where a name can come from, best first. The last two are never taken without asking. */
export const Origin = {
  /** The project's other files, its siblings, import it under this name. */
  Sibling: 0,
  /** A module, file or definition of that name. */
  Project: 1,
  Std: 2,
  /** As those, but in a module that the compiler would probably not let this file import. */
  OutOfReach: 3,
  /** Something of a similar name: `Token.Tag` for `TokenTag`. */
  Renamed: 4,
} as const;

/** One reason to think that a name stands for a route. */
export interface Evidence {
  /** None if it speaks against any import, as when a sibling defines the name for itself. */
  route?: Route;
  origin: number;
  /** 1 for a sibling's import or a definition in the file's own folder. */
  weight: number;
  /** A guess counts only if the route turns out to lead to a declaration. */
  isGuess?: boolean;
}

/** The files to look for evidence in, by path. */
export type Files = Map<string, SummarizedFile>;

export function keyOf({ path, chain }: Route): string {
  return [path, ...chain].join("\0");
}
