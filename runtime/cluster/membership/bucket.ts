import type { KV } from "@nats-io/kv";
import { toError } from "../../kernel/values.js";
import { ClusterError } from "../../model/cluster.js";
import { type Connection, hasCode } from "../nats/connection.js";
import { NO_VIEW, parseState, printState, type State, type ClusterView } from "./state.js";

const WRONG_REVISION = [10071, 10164];

/** The key-value bucket of one cluster: the key `state`, and a key `lease.<id>` for each member. */
export class Bucket {
  private constructor(
    private readonly connection: Connection,
    private readonly name: string,
    private readonly keys: KV,
  ) {}

  static async open(connection: Connection, systemName: string): Promise<Bucket> {
    const name = `actors-${systemName}`;
    try {
      return new Bucket(connection, name, await connection.openBucket(name));
    } catch (cause) {
      const reason = `Cannot open the bucket ${name}: ${toError(cause).message}.`;
      throw new ClusterError(`${reason} The server must run with JetStream.`, { cause });
    }
  }

  async read(): Promise<ClusterView> {
    const entry = await this.keys.get("state");
    if (entry?.operation !== "PUT") return { ...NO_VIEW, revision: entry?.revision ?? 0 };
    return { ...parseState(entry.string()), revision: entry.revision };
  }

  /** Gives the new revision, or nothing if another node wrote first. */
  write(state: State, previousSeq: number): Promise<number | undefined> {
    return unlessOutrun(this.keys.put("state", printState(state), { previousSeq }));
  }

  /** The revision of a lease, or nothing if it has been revoked. */
  async leaseOf(id: string): Promise<number | undefined> {
    const entry = await this.keys.get(`lease.${id}`);
    return entry?.operation === "PUT" ? entry.revision : undefined;
  }

  renew(id: string, previousSeq: number): Promise<number | undefined> {
    return unlessOutrun(this.keys.put(`lease.${id}`, id, { previousSeq }));
  }

  /** Does nothing if the lease has been renewed since that revision. */
  async revoke(id: string, previousSeq: number): Promise<void> {
    await unlessOutrun(this.keys.delete(`lease.${id}`, { previousSeq }));
  }

  /** Removes every trace of a lease, or the bucket would grow with each member there ever was. */
  async forget(id: string): Promise<void> {
    const filter = `$KV.${this.name}.lease.${id}`;
    await this.connection.manager.streams.purge(`KV_${this.name}`, { filter });
  }
}

async function unlessOutrun<T>(write: Promise<T>): Promise<T | undefined> {
  try {
    return await write;
  } catch (error) {
    if (hasCode(error, ...WRONG_REVISION)) return undefined;
    throw error;
  }
}
