/** Thrown through a query that needs something that is not ready. */
class Suspension {
  constructor(readonly ready: Promise<unknown>) {}
}

/**
 * Lets synchronous code, such as the resolver, wait without holding up other requests: a query that needs
 * something slow is abandoned, and run again once that is ready. Outside a query, slow things are done on the spot.
 */
export class Queries {
  isRunning = false;

  /** `work` may run several times, so it must only read. */
  async run<T>(work: () => T): Promise<T> {
    for (;;) {
      let ready: Promise<unknown>;
      this.isRunning = true;
      try {
        return work();
      } catch (error) {
        if (!(error instanceof Suspension)) throw error;
        ready = error.ready;
      } finally {
        this.isRunning = false;
      }
      await ready;
    }
  }

  /** Only while a query is running. */
  suspendUntil(ready: Promise<unknown>): never {
    throw new Suspension(ready);
  }
}
