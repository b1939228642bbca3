import type { ActorSystem } from "../../model/system.js";
import { whenCommitted } from "./transaction.js";

/**
 * A value that can be read at once, and is changed later, by one function at a time. A change
 * sent inside a transaction waits for the commit. One that fails leaves the value as it was.
 *
 * @sealed
 */
export class Agent<T> {
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private value: T,
    private readonly system: ActorSystem,
  ) {}

  get(): T {
    return this.value;
  }

  /** Queues a change. A failure is logged. */
  send(change: (value: T) => T | PromiseLike<T>): void {
    const report = (error: unknown): void =>
      this.system.log.error(error, "A change to an agent failed");
    whenCommitted(
      () => void this.enqueue(change).catch(report),
      () => undefined,
    );
  }

  /** Queues a change and resolves to the new value. Rejects if it fails or is rolled back. */
  alter(change: (value: T) => T | PromiseLike<T>): Promise<T> {
    const result = new Promise<T>((resolve, reject) => {
      whenCommitted(
        () => resolve(this.enqueue(change)),
        () => reject(new Error("The transaction was rolled back.")),
      );
    });
    // A rollback unwinds the code that held this promise.
    result.catch(() => undefined);
    return result;
  }

  /** The value once the changes queued so far are done. */
  future(): Promise<T> {
    return this.queue.then(() => this.value);
  }

  private enqueue(change: (value: T) => T | PromiseLike<T>): Promise<T> {
    const result = this.queue.then(async () => (this.value = await change(this.value)));
    this.queue = result.catch(() => undefined);
    return result;
  }
}
