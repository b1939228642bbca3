import { setImmediate } from "node:timers";
import type { Letter, Ref } from "../../kernel/refs/ref.js";
import { isMemberId } from "../membership/state.js";
import { count } from "./values.js";

const PROTOCOL = 1;
const BATCH_BYTES = 64 * 1024;
/** How much may be on its way unacknowledged. NATS cuts off a reader that falls far behind. */
const WINDOW_BYTES = 2 * 1024 * 1024;
const KINDS = ["data", "ack", "probe", "gap"] as const;

/** One NATS message. `ack` is the last batch that its sender has received in order. */
export interface Parcel {
  readonly kind: (typeof KINDS)[number];
  readonly from: string;
  readonly serial: number;
  readonly ack: number;
  readonly frames: readonly unknown[];
}

/** A user's message, kept until it is known to have arrived. */
export interface AddressedLetter extends Letter {
  readonly to: Ref;
}

interface Batch {
  readonly serial: number;
  readonly frames: string[];
  readonly letters: AddressedLetter[];
  bytes: number;
}

export interface Wire {
  readonly id: string;
  readonly isOpen: boolean;
  readonly limit: number;
  publish(to: string, text: string): void;
}

export function parseParcel(data: Uint8Array): Parcel {
  const json = Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString();
  const fields: Record<string, unknown> = Object(JSON.parse(json));
  const { protocol, from, serial, ack, frames } = fields;
  const kind = KINDS.find((each) => each === fields.kind);
  if (protocol !== PROTOCOL || !kind || !isMemberId(from) || !Array.isArray(frames)) {
    throw new TypeError(`it is not of version ${PROTOCOL} of this runtime's format`);
  }
  return { kind, from, serial: count(serial), ack: count(ack), frames };
}

/**
 * Carries frames to one member, once each and in order. NATS keeps order but drops messages around
 * a reconnection, so batches are numbered and kept until they are acknowledged. A sender that hears
 * nothing probes, and resends only if told of a gap, so a slow line is not made slower.
 */
export class Channel {
  /** The size of all that is not acknowledged. */
  bytes = 0;
  private filling: Batch | undefined;
  private readonly batches: Batch[] = [];
  /** How many of `batches` are on their way. */
  private sent = 0;
  private sentBytes = 0;
  private serial = 0;
  private received = 0;
  private owesAck = false;
  private isStalled = false;
  private isScheduled = false;

  constructor(
    private readonly wire: Wire,
    private readonly peer: string,
  ) {}

  add(frame: string, bytes: number, letter?: AddressedLetter): void {
    if (this.filling && this.filling.bytes + bytes > Math.min(BATCH_BYTES, this.wire.limit)) {
      this.flush();
    }
    const batch = (this.filling ??= { serial: ++this.serial, frames: [], letters: [], bytes: 0 });
    batch.frames.push(frame);
    if (letter) batch.letters.push(letter);
    batch.bytes += bytes + 1;
    this.bytes += bytes + 1;
    this.schedule();
  }

  /** Gives the frames that are new. */
  receive({ kind, serial, ack, frames }: Parcel): readonly unknown[] {
    for (let first; (first = this.batches[0]) && first.serial <= ack;) {
      this.batches.shift();
      this.bytes -= first.bytes;
      this.sent = Math.max(this.sent - 1, 0);
      this.sentBytes = Math.max(this.sentBytes - first.bytes, 0);
      this.isStalled = false;
    }
    if (kind === "gap") this.sent = this.sentBytes = 0;
    if (kind === "probe" && serial > this.received) this.post("gap");
    else if (kind === "probe" || kind === "data") this.owesAck = true;
    this.schedule();
    if (kind !== "data" || serial !== this.received + 1) return [];
    this.received++;
    return frames;
  }

  /** Runs at each heartbeat. */
  tick(): void {
    const last = this.batches[this.sent - 1];
    if (last && this.isStalled && this.wire.isOpen) this.post("probe", last.serial);
    this.isStalled = last !== undefined;
    this.schedule();
  }

  /** Gives the messages that are not known to have arrived. */
  close(): AddressedLetter[] {
    const batches = [...this.batches.splice(0), ...(this.filling ? [this.filling] : [])];
    this.filling = undefined;
    this.bytes = this.sent = this.sentBytes = 0;
    return batches.flatMap(({ letters }) => letters);
  }

  flush(): void {
    if (this.filling) this.batches.push(this.filling);
    this.filling = undefined;
    if (!this.wire.isOpen) return;
    for (
      let batch;
      this.sentBytes < WINDOW_BYTES && (batch = this.batches[this.sent]);
      this.sent++
    ) {
      this.post("data", batch.serial, batch.frames.join(","));
      this.sentBytes += batch.bytes;
    }
    if (this.owesAck) this.post("ack");
  }

  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      this.flush();
    });
  }

  private post(kind: Parcel["kind"], serial: number = 0, frames: string = ""): void {
    const head = { protocol: PROTOCOL, kind, from: this.wire.id, serial, ack: this.received };
    this.owesAck = false;
    this.wire.publish(this.peer, `${JSON.stringify(head).slice(0, -1)},"frames":[${frames}]}`);
  }
}
