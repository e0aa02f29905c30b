/** The expression has no meaning outside its function: it depends on a generic parameter, say. */
export class Unstatable extends Error {}

export const GENERIC = "it depends on a generic parameter";

/** The result of some work or, if it is `Unstatable`, of the other. */
export function orElse<T>(work: () => T, other: (refusal: Unstatable) => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unstatable) return other(error);
    throw error;
  }
}
