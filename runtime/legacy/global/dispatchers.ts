import { fromObject } from "../../kernel/config/load.js";
import { builtDispatchers } from "./settings.js";

/**
 * Runs the actors whose `dispatcher` it is.
 *
 * @sealed
 */
export interface MessageDispatcher {
  readonly id: string;
}

/** @sealed */
export interface DispatcherBuilder {
  /** How many messages an actor handles before the next actor has its turn. */
  setThroughput(messages: number): DispatcherBuilder;
  /** A `tell` that finds this many messages waiting throws `MailboxFullError`. */
  setMailboxCapacity(messages: number): DispatcherBuilder;
  build(): MessageDispatcher;
}

/** Makes dispatchers in code. */
export const Dispatchers = {
  /** What is not set comes from the default dispatcher. */
  newDispatcher(name: string): DispatcherBuilder {
    return builder(name, {});
  },
} as const;

function builder(name: string, block: Readonly<Record<string, number>>): DispatcherBuilder {
  return {
    setThroughput: (throughput) => builder(name, { ...block, throughput }),
    setMailboxCapacity: (capacity) => builder(name, { ...block, "mailbox-capacity": capacity }),
    build() {
      // The kernel takes an id for a config path, and two dispatchers may have one name.
      const id = `built-${builtDispatchers.size}.${JSON.stringify(name)}`;
      builtDispatchers.set(id, fromObject(block));
      return { id };
    },
  };
}
