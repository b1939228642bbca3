import type { Subscription } from "@nats-io/transport-node";
import { ClusterError } from "../../model/cluster.js";
import { Routine } from "../routine.js";
import type { ClusterSettings } from "../settings.js";
import { connect, type Connection } from "./connection.js";

/** Room in a NATS message for what goes around one of ours. */
const HEADER_BYTES = 512;

export interface BusListener {
  onConnect(): void;
  report(error: unknown): void;
}

interface Interest {
  readonly receive: (data: Uint8Array) => void;
  subscription?: Subscription | undefined;
}

/** The node's way to NATS. It keeps trying to connect, and its subjects are those of one system. */
export class Bus {
  /** Present while the server is believed to be reachable. */
  connection: Connection | undefined;
  /** The most bytes that one message may take. */
  limit: number;
  private opened: Connection | undefined;
  private isClosed = false;
  private readonly interests = new Map<string, Interest>();
  private readonly dialing: Routine;

  constructor(
    readonly systemName: string,
    private readonly settings: ClusterSettings,
    private readonly listener: BusListener,
  ) {
    this.limit = settings.messageBytes - HEADER_BYTES;
    this.dialing = new Routine(
      settings.heartbeat,
      () => this.opened ?? this.dial(),
      (error) => listener.report(error),
    );
  }

  open(): void {
    this.dialing.wake();
  }

  subject(topic: string): string {
    return `actors.${this.systemName}.${topic}`;
  }

  /** What is published may be lost without a sign. */
  publish(topic: string, text: string): void {
    try {
      this.connection?.client.publish(this.subject(topic), Buffer.from(text));
    } catch (error) {
      this.listener.report(error);
    }
  }

  subscribe(topic: string, receive: Interest["receive"]): void {
    const interest = { receive };
    this.interests.set(topic, interest);
    this.listen(topic, interest);
  }

  unsubscribe(topic: string): void {
    this.interests.get(topic)?.subscription?.unsubscribe();
    this.interests.delete(topic);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.connection = undefined;
    this.dialing.stop();
    await this.opened?.client.close();
  }

  private async dial(): Promise<void> {
    const connection = await connect(this.settings);
    if (this.isClosed) return connection.client.close();
    this.opened = connection;
    for (const [topic, interest] of this.interests) this.listen(topic, interest);
    this.follow(connection).catch((error: unknown) => this.listener.report(error));
    this.resume(connection);
  }

  private listen(topic: string, interest: Interest): void {
    interest.subscription = this.opened?.client.subscribe(this.subject(topic), {
      // A throw from here would end the client's reader for good.
      callback: (failure, message) => {
        try {
          if (failure) this.listener.report(failure);
          else interest.receive(message.data);
        } catch (error) {
          this.listener.report(error);
        }
      },
    });
  }

  private resume(connection: Connection): void {
    const allowed = connection.client.info?.max_payload ?? Infinity;
    this.limit = Math.min(this.settings.messageBytes, allowed) - HEADER_BYTES;
    this.connection = connection;
    this.listener.onConnect();
  }

  private async follow(connection: Connection): Promise<void> {
    for await (const status of connection.client.status()) {
      if (this.isClosed) return;
      if (status.type === "reconnect") this.resume(connection);
      else if (status.type === "error") this.listener.report(status.error);
      else if (status.type === "disconnect") {
        this.connection = undefined;
        this.listener.report(new ClusterError(`The connection to ${status.server} is lost.`));
      }
    }
    this.connection = this.opened = undefined;
  }
}
