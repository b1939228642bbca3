import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";
import { setTimeout } from "node:timers/promises";
import type { Server } from "./server.js";

/** A proxy between one node and the server, which can be cut or slowed. */
export class Line {
  /** Bytes a second. At 0, they are dropped. */
  private rate = Infinity;
  private readonly sockets = new Set<Socket>();
  private readonly spoiled = new Set<Socket>();
  private readonly listener = createServer({ noDelay: true }, (socket) => this.join(socket));

  constructor(private readonly server: Server) {}

  /** Gives the address for the node to connect to. */
  async open(): Promise<string> {
    await once(this.listener.listen(0, "127.0.0.1"), "listening");
    const address = this.listener.address();
    return `nats://127.0.0.1:${typeof address === "object" ? address?.port : address}`;
  }

  /** A stream with a hole in it is no longer TCP, so one that lost bytes does not go on. */
  limit(rate: number): void {
    this.rate = rate;
    if (rate === 0) return;
    for (const socket of this.spoiled) socket.destroy();
    this.spoiled.clear();
  }

  close(): void {
    this.listener.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private join(near: Socket): void {
    const { port } = this.server;
    if (port === undefined) return void near.destroy();
    const far = connect({ port, host: "127.0.0.1", noDelay: true });
    void this.carry(near, far);
    void this.carry(far, near);
  }

  private async carry(from: Socket, to: Socket): Promise<void> {
    this.sockets.add(from.on("error", () => undefined));
    try {
      for await (const chunk of from) await this.pass(chunk, to);
    } catch {
      // A reset ends the connection as a close does.
    }
    this.sockets.delete(from);
    if (this.rate === 0) this.spoiled.add(to);
    else to.end();
  }

  private async pass(chunk: Buffer, to: Socket): Promise<void> {
    for (let rest = chunk; rest.length > 0 && !to.destroyed;) {
      if (this.rate === 0) return void this.spoiled.add(to);
      const piece = rest.subarray(0, Math.min(Math.ceil(this.rate / 20), rest.length));
      rest = rest.subarray(piece.length);
      if (this.rate < Infinity) await setTimeout((1000 * piece.length) / this.rate);
      await new Promise((resolve) => to.write(piece, resolve));
    }
  }
}
