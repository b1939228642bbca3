import { performance } from "node:perf_hooks";
import { CALLING_THREAD } from "../../kernel/dispatch/dispatchers.js";
import { EMPTY } from "../../kernel/props.js";
import { LocalRef } from "../../kernel/refs/local.js";
import { type Ref, toRef } from "../../kernel/refs/ref.js";
import { whenDead } from "../../kernel/refs/virtual.js";
import { PoisonPill } from "../../model/messages.js";
import type { Props } from "../../model/props.js";
import type { Grant } from "../membership/state.js";
import { nameOf } from "./ref.js";
import type { EntityLetter, Region } from "./region.js";

interface Entity {
  readonly ref: Ref;
  readonly shard: number;
  usedAt: number;
  stoppingSince: number | undefined;
  /** What came while it was stopping, for the next instance. */
  readonly held: EntityLetter[];
}

/** The entities of one type that run on this node. */
export class Entities {
  private readonly byId = new Map<string, Entity>();
  private readonly counts = new Map<number, number>();
  private readonly parent: LocalRef;

  constructor(
    private readonly region: Region,
    private readonly props: (id: string, fence: number) => Props,
  ) {
    // On the calling thread, an entity's name is free by the time that its watchers hear.
    const kernelProps = EMPTY.withDispatcher(CALLING_THREAD).withMailbox({});
    const parent = region.node.system.systemGuardian.context.actorOf(kernelProps, region.kind);
    if (!(parent instanceof LocalRef)) throw new Error("A region runs on the main thread.");
    this.parent = parent;
  }

  get size(): number {
    return this.byId.size;
  }

  has(shard: number): boolean {
    return this.counts.has(shard);
  }

  deliver(grant: Grant, letter: EntityLetter): void {
    const entity = this.ensure(grant, letter.id);
    if (!entity) return this.region.bury(letter);
    const { ref } = entity;
    const isEnding = ref.isDead || (ref instanceof LocalRef && ref.cell.phase === "stopping");
    if (entity.stoppingSince !== undefined || isEnding) {
      return this.region.hold(entity.held, letter);
    }
    entity.usedAt = performance.now();
    if (letter.message === PoisonPill) entity.stoppingSince = entity.usedAt;
    try {
      ref.deliver(letter.message, letter.sender);
    } catch (error) {
      this.region.node.refuse({ ...letter, to: ref }, error);
      this.region.bury(letter);
    }
  }

  ensure({ shard, fence }: Grant, id: string): Entity | undefined {
    const known = this.byId.get(id);
    if (known) return known;
    const { node, kind } = this.region;
    try {
      const ref = toRef(this.parent.cell.context.actorOf(this.props(id, fence), nameOf(id)));
      const entity = { ref, shard, usedAt: performance.now(), stoppingSince: undefined, held: [] };
      this.byId.set(id, entity);
      this.counts.set(shard, (this.counts.get(shard) ?? 0) + 1);
      whenDead(ref, () => queueMicrotask(() => this.forget(id, entity)));
      return entity;
    } catch (error) {
      node.log.error(error, "{} of {} could not be started", nameOf(id), kind);
      return undefined;
    }
  }

  /** Has the entities of these shards finish their mailboxes, and stop. */
  drain(shards: ReadonlySet<number>): void {
    for (const entity of this.byId.values()) if (shards.has(entity.shard)) retire(entity);
  }

  /** Stops every entity, and each actor below it, before its next message. */
  halt(): void {
    for (const entity of this.byId.values()) {
      entity.stoppingSince ??= performance.now();
      stopTree(entity.ref);
    }
  }

  /** Retires those that are idle, and stops those that take too long over it. */
  sweep(idleLimit: number, stopLimit: number): void {
    const now = performance.now();
    for (const entity of this.byId.values()) {
      if (now - (entity.stoppingSince ?? now) > stopLimit) {
        entity.ref.sendSystemMessage({ kind: "stop" });
      } else if (now - entity.usedAt > idleLimit && entity.ref.backlog === 0) retire(entity);
    }
  }

  private forget(id: string, { shard, held }: Entity): void {
    const left = (this.counts.get(shard) ?? 1) - 1;
    this.byId.delete(id);
    if (left > 0) this.counts.set(shard, left);
    else this.counts.delete(shard);
    this.region.onStopped(shard, held);
  }
}

function retire(entity: Entity): void {
  if (entity.stoppingSince !== undefined) return;
  entity.stoppingSince = performance.now();
  const { ref } = entity;
  // A full mailbox would turn the pill away; `sweep` then stops the entity.
  ref.deliver(PoisonPill, undefined);
}

function stopTree(ref: Ref): void {
  ref.sendSystemMessage({ kind: "stop" });
  if (ref instanceof LocalRef) for (const child of ref.cell.childRefs) stopTree(child);
}
