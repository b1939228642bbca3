import type { Ref } from "../../kernel/refs/ref.js";
import { Directory } from "../../kernel/remote/directory.js";
import { toError } from "../../kernel/values.js";
import { ClusterError } from "../../model/cluster.js";
import { isMemberId, type MemberRecord } from "../membership/state.js";
import type { ClusterNode } from "../node.js";
import { EntityRef } from "../sharding/ref.js";
import { parseParcel, type Wire } from "./channel.js";
import { Peer } from "./peer.js";
import type { Naming } from "./values.js";

/** How many removed members are remembered, and how many unconfirmed ones are listened to. */
const MAX_STRANGERS = 1000;
const ENTITY = "entity ";

/** The links and the names of refs of one membership. None of them outlives it. */
export class Remoting implements Wire, Naming {
  readonly directory: Directory;
  readonly peers = new Map<string, Peer>();
  private readonly removed = new Set<string>();
  private readonly warned = new WeakSet<Function>();
  private isClosed = false;

  constructor(
    readonly node: ClusterNode,
    readonly id: string,
  ) {
    this.directory = new Directory(
      () => node.system,
      id,
      (home) => this.peer(home),
    );
    this.directory.list(node.system.top, rootName(id, node.address));
    node.bus.subscribe(`node.${id}`, (data) => this.receive(data));
  }

  get isOpen(): boolean {
    const { bus, membership } = this.node;
    return !this.isClosed && membership.isListed && bus.connection !== undefined;
  }

  get limit(): number {
    return this.node.bus.limit;
  }

  publish(to: string, text: string): void {
    this.node.bus.publish(`node.${to}`, text);
  }

  /** The size of a frame. Throws if NATS would not take it. */
  measure(frame: string): number {
    const bytes = Buffer.byteLength(frame);
    if (bytes <= this.limit) return bytes;
    throw new RangeError(
      `it takes ${bytes} bytes, and the limit is ${this.limit} ` +
        "(actors.remote.maximum-message-size, or the server's max_payload)",
    );
  }

  /** An entity is named by its id, so that each node reaches it by its own shortest way. */
  describe(ref: Ref): string {
    if (ref instanceof EntityRef) return `${ENTITY}${ref.region.kind} ${ref.id}`;
    return this.directory.describe(ref);
  }

  resolve(name: string): Ref {
    if (!name.startsWith(ENTITY)) return this.directory.resolve(name);
    const [, kind = "", ...id] = name.split(" ");
    return this.node.regions.refOf(kind, id.join(" "));
  }

  onUnknownClass(type: Function): void {
    if (typeof type !== "function" || this.warned.has(type)) return;
    this.warned.add(type);
    const advice = "To keep its class, pass it to registerMessageClasses on both.";
    this.node.log.warning("A {} reaches another node as a plain object. {}", type.name, advice);
  }

  rootOf({ id, name }: MemberRecord): Ref {
    return this.directory.resolve(rootName(id, this.node.addressOf(name)));
  }

  /** A member may be heard from before it is in this node's view, so it is trusted until a read. */
  peer(id: string): Peer | undefined {
    const known = this.peers.get(id);
    if (known || this.isClosed || id === this.id || this.removed.has(id)) return known;
    const { membership } = this.node;
    if (!membership.has(id)) {
      const strangers = this.peers.size - membership.view.members.length;
      if (!isMemberId(id) || strangers >= MAX_STRANGERS) return undefined;
      membership.refresh(() => membership.has(id) || this.drop(id));
    }
    const peer = new Peer(this, id);
    this.peers.set(id, peer);
    return peer;
  }

  remove(id: string): void {
    this.removed.add(id);
    const [oldest = id] = this.removed;
    if (this.removed.size > MAX_STRANGERS) this.removed.delete(oldest);
    this.drop(id);
  }

  discard(cause: unknown): void {
    const reason = toError(cause).message.slice(0, 300).replace(/\.$/, "");
    this.node.report(new ClusterError(`A frame that cannot be read was dropped: ${reason}.`));
  }

  close(): void {
    this.isClosed = true;
    this.node.bus.unsubscribe(`node.${this.id}`);
    for (const id of this.peers.keys()) this.drop(id);
  }

  private drop(id: string): void {
    const peer = this.peers.get(id);
    this.peers.delete(id);
    peer?.lose();
  }

  private receive(data: Uint8Array): void {
    try {
      const parcel = parseParcel(data);
      this.peer(parcel.from)?.receive(parcel);
    } catch (error) {
      this.discard(error);
    }
  }
}

function rootName(id: string, address: string): string {
  return `${id} root ${address}/`;
}
