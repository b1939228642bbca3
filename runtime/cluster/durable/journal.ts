import { createHash, randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { toError } from "../../kernel/values.js";
import { ClusterError } from "../../model/cluster.js";
import type { ActorPath } from "../../model/path.js";
import { type Connection, hasCode } from "../nats/connection.js";
import type { ClusterNode } from "../node.js";

const STREAM_NOT_FOUND = 10059;
const MESSAGE_NOT_FOUND = [10037, 10043, 10057];

export interface Stored {
  readonly serial: number;
  readonly text: string;
}

/** The stream of all durable mailboxes. Each call tries until it works, or the node ends. */
export class Journal {
  /** For each mailbox on this node, the end of its reading and writing. */
  readonly turns = new Map<string, Promise<void>>();
  private readonly stream: string;
  private readonly closing = new AbortController();
  private opened: Promise<unknown> | undefined;

  constructor(private readonly node: ClusterNode) {
    this.stream = `actors-${node.bus.systemName}-mailboxes`;
  }

  /** A path may hold what a subject may not, and be longer. */
  subjectOf(path: ActorPath): string {
    const key = createHash("sha256").update(path.toStringWithoutAddress()).digest("base64url");
    return this.node.bus.subject(`mailbox.${key}`);
  }

  /** The id lets the server drop a second copy, if only the answer to the first was lost. */
  append(subject: string, text: string): Promise<number> {
    const msgID = randomUUID();
    return this.persist(
      async ({ streams }) => (await streams.publish(subject, text, { msgID })).seq,
    );
  }

  next(subject: string, after: number): Promise<Stored | undefined> {
    return this.persist(async ({ manager }) => {
      const query = { seq: after + 1, next_by_subj: subject };
      const found = await manager.streams.getMessage(this.stream, query);
      return found ? { serial: found.seq, text: found.string() } : undefined;
    });
  }

  remove(serial: number): Promise<unknown> {
    return this.persist(({ manager }) =>
      manager.streams.deleteMessage(this.stream, serial, false).catch((error: unknown) => {
        if (!hasCode(error, ...MESSAGE_NOT_FOUND)) throw error;
      }),
    );
  }

  close(): void {
    this.closing.abort();
  }

  private async persist<T>(task: (connection: Connection) => Promise<T>): Promise<T> {
    const { signal } = this.closing;
    for (; ; await setTimeout(Math.min(this.node.settings.heartbeat, 200))) {
      signal.throwIfAborted();
      const { connection } = this.node.bus;
      if (!connection) continue;
      try {
        await (this.opened ??= this.open(connection));
        return await task(connection);
      } catch (cause) {
        this.opened = undefined;
        const reason = `The stream ${this.stream} cannot be used: ${toError(cause).message}.`;
        if (!signal.aborted) this.node.report(new ClusterError(reason, { cause }));
      }
    }
  }

  /** A full stream refuses new messages, where the default would drop the oldest. */
  private async open({ manager: { streams } }: Connection): Promise<unknown> {
    const { bus, settings } = this.node;
    return streams.info(this.stream).catch((error: unknown) => {
      if (!hasCode(error, STREAM_NOT_FOUND)) throw error;
      return streams.add({
        name: this.stream,
        subjects: [bus.subject("mailbox.*")],
        discard: "new",
        max_bytes: settings.durableBytes,
        num_replicas: settings.replicas,
      });
    });
  }
}
