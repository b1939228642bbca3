// The program of a worker thread: a part of the system whose actors have parents on the main one.

import { workerData } from "node:worker_threads";
import { Cell } from "./cell/cell.js";
import { takeAll } from "./cell/lifecycle.js";
import { Settings } from "./config/settings.js";
import type { Mailbox } from "./dispatch/mailbox.js";
import type { Ref } from "./refs/ref.js";
import { whenDead } from "./refs/virtual.js";
import type { Packet } from "./remote/codec.js";
import { Directory } from "./remote/directory.js";
import { System } from "./system.js";
import { type Bootstrap, type Deployment, type Frame, GAUGE, PortLink } from "./threads/port.js";
import { ThreadStream } from "./threads/stream.js";

const FAREWELL_MILLISECONDS = 5000;

let isExiting = false;

class MainLink extends PortLink {
  readonly system: System;
  private readonly deployed = new Map<Ref, { readonly cell: Cell; readonly gauge: Int32Array }>();
  /** What arrived while a module was loading. */
  private queued: (Packet<Frame> | string)[] | undefined;
  private isReleased = false;

  constructor({ end, home, name, address, top, dispatcher, config, logLevel }: Bootstrap) {
    super(
      end,
      new Directory(
        () => this.system,
        home,
        () => this,
      ),
    );
    const host = {
      dispatcher,
      address,
      top: this.directory.resolve(top),
      poll: () => this.pipe.poll(),
      makeStream: (system: System) => new ThreadStream(system, this),
      terminate: () => this.post({ kind: "terminate" }),
    };
    this.system = new System(name, new Settings(config), { host });
    this.system.eventStream.logLevel = logLevel;
  }

  /** Waits until the main thread has stopped sending, then hands back every waiting message. */
  bequeath(): void {
    if (this.isReleased) return;
    this.post({ kind: "dying" });
    const deadline = performance.now() + FAREWELL_MILLISECONDS;
    const sleeper = new Int32Array(new SharedArrayBuffer(4));
    while (!this.isReleased && performance.now() < deadline) {
      Atomics.wait(sleeper, 0, 0, 1);
      this.resume();
      this.pipe.poll(Infinity);
    }
    for (const [actor, { cell }] of this.deployed) {
      this.post({ kind: "remains", actor, letters: takeAll(cell) });
    }
  }

  protected override arrive(packet: Packet<Frame> | string): void {
    if (this.queued) this.queued.push(packet);
    else super.arrive(packet);
  }

  protected handle(frame: Frame): void {
    switch (frame.kind) {
      case "tell":
      case "system":
      case "select": {
        const gauge = frame.kind === "tell" ? this.deployed.get(frame.to)?.gauge : undefined;
        this.accept(frame);
        if (gauge) Atomics.sub(gauge, GAUGE.inTransit, 1);
        return;
      }
      case "load":
        this.queued = [];
        // If the import fails, so does the actor's own, and that is supervised.
        return void import(frame.url).catch(() => undefined).then(() => this.resume());
      case "deploy":
        return this.deploy(frame);
      case "farewell":
        this.isReleased = true;
        return;
      case "close":
        this.isReleased = true;
        return void this.exit();
    }
  }

  private resume(): void {
    const packets = this.queued ?? [];
    this.queued = undefined;
    for (const packet of packets) this.arrive(packet);
  }

  private deploy({ id, name, parent, source, mailbox, gauge }: Deployment): void {
    const { system } = this;
    const makeMailbox = system.dispatchers.mailbox(mailbox, system.dispatcher);
    const cell = new Cell(system, parent, name, source, system.dispatcher, (owner) =>
      gauged(makeMailbox(owner), owner, gauge),
    );
    this.directory.list(cell.self, id);
    this.deployed.set(cell.self, { cell, gauge });
    whenDead(cell.self, () => {
      this.deployed.delete(cell.self);
      this.post({ kind: "ended", actor: cell.self });
    });
  }

  /** A worker's output goes by way of the main thread, and exiting drops what has not. */
  private async exit(): Promise<void> {
    const streams = [process.stdout, process.stderr].filter((stream) => stream.writableLength > 0);
    await Promise.all(streams.map((stream) => new Promise((resolve) => stream.write("", resolve))));
    process.exit(0);
  }
}

/** Shows the main thread how much work an actor has, for routers to go by. */
function gauged(inner: Mailbox, owner: Cell, gauge: Int32Array): Mailbox {
  const update = (): number => Atomics.store(gauge, GAUGE.inMailbox, owner.backlog);
  return {
    get size() {
      return inner.size;
    },
    enqueue(envelope) {
      const hadRoom = inner.enqueue(envelope);
      update();
      return hadRoom;
    },
    dequeue() {
      if (owner.actor && !isExiting) Atomics.store(gauge, GAUGE.hasStarted, 1);
      return inner.dequeue();
    },
    settle: update,
  };
}

const link = new MainLink(workerData);
process.on("exit", () => {
  isExiting = true;
  link.bequeath();
});
