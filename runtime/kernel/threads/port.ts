import { UncloneableMessageError } from "../../model/errors.js";
import type { LogLevel } from "../../model/logging.js";
import type { Resolved, Table } from "../config/evaluation/tree.js";
import type { ModuleSource } from "../props.js";
import type { Letter, Ref } from "../refs/ref.js";
import { decode, encode, type Packet } from "../remote/codec.js";
import type { Directory } from "../remote/directory.js";
import { Link, type RefFrame } from "../remote/link.js";
import { toError } from "../values.js";
import { Pipe, type PipeEnd } from "./pipe.js";
import { Shorthand } from "./shorthand.js";

/** What a worker thread starts with. */
export interface Bootstrap {
  readonly end: PipeEnd;
  readonly home: string;
  readonly name: string;
  readonly address: string;
  readonly top: string;
  readonly dispatcher: string;
  readonly config: Table<Resolved>;
  readonly logLevel: LogLevel | "off";
}

export interface Deployment {
  readonly kind: "deploy";
  /** The actor's name in the directory. */
  readonly id: string;
  readonly name: string;
  readonly parent: Ref;
  readonly source: ModuleSource;
  readonly mailbox: string | { readonly capacity?: number | undefined } | undefined;
  readonly gauge: Int32Array;
}

/** The places in a gauge, which both threads can read without waiting. */
export const GAUGE = { inTransit: 0, inMailbox: 1, hasStarted: 2 } as const;

export type Frame =
  | RefFrame
  // From the main thread.
  | Deployment
  | { readonly kind: "load"; readonly url: string }
  | { readonly kind: "close" | "farewell" }
  // From a worker.
  | { readonly kind: "ended"; readonly actor: Ref }
  | { readonly kind: "publish"; readonly event: unknown }
  | {
      readonly kind: "subscribe" | "unsubscribe";
      readonly subscriber: Ref;
      readonly channel: string | undefined;
    }
  | { readonly kind: "dying" | "terminate" }
  | { readonly kind: "remains"; readonly actor: Ref; readonly letters: readonly Letter[] };

const STRICT = new Set<Frame["kind"]>(["tell", "select", "deploy"]);

/** A link to another thread. */
export abstract class PortLink extends Link {
  protected readonly pipe: Pipe<Packet<Frame>>;
  private readonly writer: Shorthand;
  private readonly reader: Shorthand;
  private readonly warned = new WeakSet<Function>();

  constructor(
    end: PipeEnd,
    readonly directory: Directory,
  ) {
    super();
    this.pipe = new Pipe(end, (item) => this.arrive(item));
    this.writer = new Shorthand(directory);
    this.reader = new Shorthand(directory);
  }

  /** Throws if a user's message cannot be cloned, so that the sender hears of it. */
  post(frame: Frame): void {
    const { directory, onUnknownClass } = this;
    try {
      const text = frame.kind === "tell" ? this.writer.write(frame) : undefined;
      if (text !== undefined && this.pipe.write(text)) return;
      this.writer.reset();
      this.pipe.post(
        encode(frame, { directory, isLenient: !STRICT.has(frame.kind), onUnknownClass }),
      );
    } catch (error) {
      this.writer.reset();
      const subject =
        "to" in frame
          ? `A message for ${frame.to.path.toString()}`
          : "The arguments of Props.module";
      const reason = toError(error).message.replace(/\.$/, "");
      throw new UncloneableMessageError(
        `${subject} cannot be sent to another thread: ${reason}. Send plain data and refs.`,
      );
    }
  }

  protected transmit(frame: RefFrame): void {
    this.post(frame);
  }

  protected arrive(item: Packet<Frame> | string): void {
    this.handle(typeof item === "string" ? this.reader.read(item) : decode(item, this.directory));
  }

  protected abstract handle(frame: Frame): void;

  private readonly onUnknownClass = (type: Function): void => {
    if (typeof type !== "function" || this.warned.has(type)) return;
    this.warned.add(type);
    this.system.log.warning(
      "A {} reaches another thread as a plain object. To keep its class, " +
        "call registerMessageClasses({ {} }) where it is defined.",
      type.name,
      type.name,
    );
  };
}
