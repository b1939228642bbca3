import type { Letter, SystemMessage, Ref } from "../../kernel/refs/ref.js";
import { Link, type RefFrame } from "../../kernel/remote/link.js";
import type { System } from "../../kernel/system.js";
import { kindOf, toError } from "../../kernel/values.js";
import { ClusterError } from "../../model/cluster.js";
import { Channel, type AddressedLetter, type Parcel } from "./channel.js";
import { acceptDeployment, DeployedRef } from "./deployment.js";
import type { Remoting } from "./remoting.js";
import { readSystemMessage } from "./system-messages.js";
import { count, pack, quoted, text, unpack } from "./values.js";

/** The tag of a system message on the wire. Nodes of every release read it, so it cannot change. */
const SYSTEM_MESSAGE = "order";

/** The link to one member. A frame is a JSON array that starts with its kind. */
export class Peer extends Link {
  readonly channel: Channel;
  /** The actors that run here as children of that member's. */
  readonly deployed = new Set<Ref>();
  /** The revision up to which that member's messages for shards have all arrived. */
  seen = 0;
  /** The last such revision that this node has told it of. */
  private told = 0;

  constructor(
    readonly remoting: Remoting,
    readonly id: string,
  ) {
    super();
    this.channel = new Channel(remoting, id);
  }

  get system(): System {
    return this.remoting.node.system;
  }

  /** Sends a user's message after `head`. One that cannot be sent becomes a dead letter. */
  post(head: unknown[], letter: AddressedLetter): void {
    const { remoting, channel } = this;
    const { to, message, sender } = letter;
    if (remoting.isOpen && !this.isLost) {
      try {
        head.push(sender ? remoting.describe(sender) : null, pack(message, remoting));
        const frame = JSON.stringify(head);
        const bytes = remoting.measure(frame);
        if (channel.bytes + bytes <= remoting.node.settings.outboundBytes) {
          return channel.add(frame, bytes, letter);
        }
        remoting.node.report(
          new ClusterError("Messages are dropped: actors.remote.outbound-buffer-size is used up."),
        );
      } catch (error) {
        remoting.node.refuse(letter, error);
      }
    }
    this.system.deadLetter(message, sender, to);
  }

  /** Sends a frame that must arrive. If too many wait, this membership is given up. */
  signal(parts: readonly unknown[]): void {
    const { node } = this.remoting;
    if (this.isLost) return;
    const frame = JSON.stringify(parts);
    this.channel.add(frame, this.remoting.measure(frame));
    if (this.channel.bytes <= 2 * node.settings.outboundBytes) return;
    node.report(new ClusterError("System messages have overrun the outbound buffer."));
    node.membership.rejoin();
  }

  tellSeen(revision: number): void {
    if (revision > this.told) this.signal(["seen", revision]);
    this.told = revision;
  }

  receive(parcel: Parcel): void {
    for (const frame of this.channel.receive(parcel)) {
      try {
        if (!Array.isArray(frame)) throw new TypeError("it is not an array");
        this.handle(frame);
      } catch (error) {
        this.remoting.discard(error);
      }
    }
  }

  override lose(): void {
    this.isLost = true;
    for (const { to, message, sender } of this.channel.close()) {
      this.system.deadLetter(message, sender, to);
    }
    super.lose();
  }

  protected transmit(frame: RefFrame): void {
    const to = this.remoting.describe(frame.to);
    if (frame.kind === "system") return this.transmitSystemMessage(to, frame.systemMessage);
    if (frame.kind === "tell") return this.post(["tell", to], frame);
    const { route, isWild, message, sender } = frame.selected;
    this.post(["select", to, route, isWild], { to: frame.to, message, sender });
  }

  private transmitSystemMessage(to: string, systemMessage: SystemMessage): void {
    try {
      this.signal([SYSTEM_MESSAGE, to, pack(systemMessage, this.remoting, true)]);
    } catch {
      // Only a cause can be too large or fail to be read, and the message matters more than its cause.
      const reason =
        "cause" in systemMessage
          ? toError(systemMessage.cause).message.slice(0, 200)
          : kindOf(systemMessage);
      this.signal([
        SYSTEM_MESSAGE,
        to,
        pack({ ...systemMessage, cause: reason }, this.remoting, true),
      ]);
    }
  }

  private handle(frame: readonly unknown[]): void {
    const { remoting } = this;
    const [kind, first, second, third] = frame;
    switch (kind) {
      case "tell":
        return this.ref(first).deliver(unpack(third, remoting), this.sender(second));
      case "select": {
        if (!Array.isArray(second)) throw new TypeError("a selection has no route");
        const selected = { route: second.map(text), isWild: third === true };
        return this.ref(first).select({ ...selected, ...this.contents(frame) });
      }
      case "entity": {
        const { message, sender } = this.contents(frame);
        const letter = { id: text(second), message, sender };
        return remoting.node.regions.arrive(text(first), letter, count(third));
      }
      case SYSTEM_MESSAGE: {
        const to = this.ref(first);
        const systemMessage = readSystemMessage(
          unpack(second, remoting),
          to,
          this.deployed.has(to),
        );
        return this.accept({ kind: "system", to, systemMessage });
      }
      case "seen":
        this.seen = count(first);
        return remoting.node.regions.reconcile();
      case "deploy":
        return acceptDeployment(this, text(first), unpack(second, remoting));
      case "refused": {
        const child = this.ref(first);
        return child instanceof DeployedRef ? child.refuse(text(second)) : undefined;
      }
      default:
        throw new TypeError(`${quoted(text(kind))} is no kind of frame`);
    }
  }

  private contents(frame: readonly unknown[]): Letter {
    return { sender: this.sender(frame[4]), message: unpack(frame[5], this.remoting) };
  }

  private ref(name: unknown): Ref {
    return this.remoting.resolve(text(name));
  }

  private sender(name: unknown): Ref | undefined {
    return name === null ? undefined : this.ref(name);
  }
}
