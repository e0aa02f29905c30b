import type { Route } from "../../analyzer/imports/add/exports";

/** Where a name can come from, best first. The last two are never taken without asking. */
export const Origin = {
  /** Other files declare it so. */
  Sibling: 0,
  /** A module, file or definition of that name. */
  Project: 1,
  Std: 2,
  /** The same, where the compiler would probably not let this file import it. */
  OutOfReach: 3,
  /** Something of another name. */
  Renamed: 4,
} as const;

/** One piece of evidence for a route. */
export interface Evidence {
  /** None for a file that means something by the name which no import could give. */
  route?: Route;
  origin: number;
  /** One for a habit or a definition in the file's own folder. */
  weight: number;
  /** Whether it counts only if the route is seen to lead somewhere. */
  isGuess?: boolean;
}

export function keyOf({ path, chain }: Route): string {
  return [path, ...chain].join("\0");
}
