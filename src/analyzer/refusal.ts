/** The analyzer declines to work on a text, and says why. Any other exception is a bug. */
export class Refusal extends Error {
  constructor(
    reason: string,
    /** The line at fault, from 0. */
    readonly row?: number,
  ) {
    super(reason);
  }

  /** `path:line: reason`, as compilers write it. */
  at(path: string): string {
    return `${path}${this.row === undefined ? "" : `:${this.row + 1}`}: ${this.message}`;
  }
}

/** The result of some work, or `fallback` if it is refused. */
export function unlessRefused<T>(work: () => T, fallback: T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return fallback;
    throw error;
  }
}
