import { setImmediate, setTimeout } from "node:timers";
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { loop } from "../loop.js";
import { Ring, ringMemory } from "./ring.js";

/** The longest that a text waits while its writer is busy or blocked. */
const NAP_MILLISECONDS = 2;
/** A flood must not keep the reader's actors and timers from running. */
const ITEMS_PER_TURN = 4096;
const BELL = null;

export interface PipeEnd {
  readonly port: MessagePort;
  readonly outgoing: SharedArrayBuffer;
  readonly incoming: SharedArrayBuffer;
}

export function pipeEnds(): [PipeEnd, PipeEnd] {
  const { port1, port2 } = new MessageChannel();
  const [there, back] = [ringMemory(), ringMemory()];
  return [
    { port: port1, outgoing: there, incoming: back },
    { port: port2, outgoing: back, incoming: there },
  ];
}

/**
 * Carries texts and packets between two threads, in one order. Waking a thread costs more than a
 * small message does, so a reader that has just had something looks again by itself, and the writer
 * rings only for one that sleeps, or when it has nothing more to do. Nothing waits on the writer's
 * side, so an actor that blocks holds back no earlier reply.
 */
export class Pipe<Packet extends object> {
  private readonly port: MessagePort;
  private readonly outgoing: Ring;
  private readonly incoming: Ring;
  /** Packets that have left the port, and wait for the texts before them. */
  private readonly packets: Packet[] = [];
  private packetsTaken = 0;
  private isNapping = false;
  private hasHeard = false;
  private willRing = false;

  constructor(
    end: PipeEnd,
    private readonly receive: (item: Packet | string) => void,
  ) {
    this.port = end.port;
    this.outgoing = new Ring(end.outgoing);
    this.incoming = new Ring(end.incoming);
    this.port.on("message", (packet: Packet | typeof BELL) => {
      this.take(packet);
      this.poll();
    });
  }

  post(packet: Packet): void {
    this.port.postMessage(packet);
    this.outgoing.countPosted();
  }

  /** Tells whether there was room. */
  write(text: string): boolean {
    if (!this.outgoing.write(text)) return false;
    if (!this.outgoing.setAlert(true)) this.port.postMessage(BELL);
    else if (!this.willRing) {
      this.willRing = true;
      setImmediate(this.ringIfIdle);
    }
    return true;
  }

  /** Handles what has arrived, without waiting for the event loop. */
  poll(limit: number = ITEMS_PER_TURN): void {
    let count = 0;
    while (count < limit && this.step()) count++;
    if (count === limit) setImmediate(() => this.poll());
  }

  close(): void {
    this.poll(Infinity);
    this.port.close();
  }

  /** `receive` may poll, so all is in order before it is called. */
  private step(): boolean {
    const hasPacket = this.packets.length > 0;
    const text = this.incoming.read(this.packetsTaken);
    const packet = text === undefined && hasPacket ? this.packets.shift() : undefined;
    if (packet) this.packetsTaken = (this.packetsTaken + 1) | 0;
    const item = text ?? packet;
    if (item !== undefined) {
      this.hasHeard = true;
      this.receive(item);
      return true;
    }
    if (this.incoming.posted === this.packetsTaken) return false;
    const received = receiveMessageOnPort(this.port);
    if (received) this.take(received.message);
    return received !== undefined;
  }

  private take(packet: Packet | typeof BELL): void {
    if (packet) this.packets.push(packet);
    else if (!this.isNapping) this.nap();
  }

  private nap(): void {
    this.isNapping = true;
    this.hasHeard = false;
    setTimeout(this.wake, NAP_MILLISECONDS).unref();
  }

  private readonly wake = (): void => {
    this.poll();
    if (this.hasHeard) return this.nap();
    this.isNapping = false;
    this.incoming.setAlert(false);
    // The writer may have added a text just before it could see that.
    this.poll();
  };

  private readonly ringIfIdle = (): void => {
    this.willRing = !loop.isIdle;
    if (this.willRing) setImmediate(this.ringIfIdle);
    else if (!this.outgoing.isEmpty) this.port.postMessage(BELL);
  };
}
