import type { KernelProps } from "../props.js";
import type { Ref } from "../refs/ref.js";
import { Directory } from "../remote/directory.js";
import type { System } from "../system.js";
import { ThreadRef } from "./ref.js";
import { Thread } from "./thread.js";

/** All threads of a system. They reach each other through the main one. */
export interface Hub {
  readonly directory: Directory;
  readonly threads: Map<string, Thread>;
}

const hubs = new WeakMap<System, Hub>();

function hubOf(system: System): Hub {
  const threads = new Map<string, Thread>();
  const hub = hubs.get(system) ?? {
    threads,
    directory: new Directory(
      () => system,
      "main",
      (home) => threads.get(home),
    ),
  };
  hubs.set(system, hub);
  return hub;
}

/** The threads of one dispatcher. With no limit on their number, each actor has its own. */
export class ThreadGroup {
  private readonly threads = new Set<Thread>();

  constructor(
    readonly system: System,
    readonly dispatcher: string,
    private readonly limit: number,
  ) {}

  get isPinned(): boolean {
    return this.limit === Infinity;
  }

  deploy(parent: Ref, name: string, { source, mailbox }: KernelProps): Ref {
    const path = parent.path.child(name);
    const refusal = `${path.toString()} cannot run on the dispatcher "${this.dispatcher}"`;
    if (this.system.host) {
      throw new Error(`${refusal}: the children of an actor on a thread stay on its thread.`);
    }
    if (source.kind !== "module") {
      throw new TypeError(
        `${refusal}: another thread must load the actor itself. ` +
          `Use Props.module(url, exportName, ...args).`,
      );
    }
    if (typeof mailbox === "object" && mailbox.priority) {
      throw new TypeError(
        `${refusal}: a priority function cannot be sent to a thread. ` +
          `Use a mailbox from the config, with mailbox-type = priority.`,
      );
    }
    return new ThreadRef(this, path, { name, parent, source, mailbox });
  }

  /** An idle thread, or else a new one, or else the one with the fewest actors. */
  choose(): Thread {
    const usable = [...this.threads].filter((thread) => thread.isUsable);
    const [best] = usable.toSorted((a, b) => a.actors.size - b.actors.size);
    if (best && (best.actors.size === 0 || usable.length >= this.limit)) return best;
    const thread = new Thread(this, hubOf(this.system));
    this.threads.add(thread);
    void thread.exited.then(() => this.threads.delete(thread));
    return thread;
  }

  async close(): Promise<void> {
    await Promise.all([...this.threads].map((thread) => thread.close()));
  }
}
