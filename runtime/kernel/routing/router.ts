import { Actor } from "../../model/actor.js";
import { Broadcast, PoisonPill, Terminated } from "../../model/messages.js";
import type { ActorRef } from "../../model/ref.js";
import type { Resizer } from "../../model/routers.js";
import { OneForOneStrategy, type SupervisorStrategy } from "../../model/supervision.js";
import type { Cell } from "../cell/cell.js";
import { LocalRef } from "../refs/local.js";
import { isSignal, Ref, toRef } from "../refs/ref.js";
import { Selection } from "../refs/selection.js";
import type { Plan } from "./plan.js";

const ESCALATE = new OneForOneStrategy(() => "escalate");

/** Routes inside `tell`, so that the router's own mailbox is no bottleneck. */
export class RouterRef extends LocalRef {
  router: Router | undefined;

  override deliver(message: unknown, sender: Ref | undefined): void {
    if (isSignal(message)) this.cell.enqueue(message, sender);
    else if (!this.router?.route(this.cell, message, sender)) {
      this.system.deadLetter(message, sender, this);
    }
  }
}

/** The routees, which outlive a restart of the router's actor. */
export class Router {
  routees: readonly Ref[] = [];
  private routed = 0;

  constructor(readonly plan: Plan) {}

  attach(cell: Cell): void {
    const { routees, resizer, nrOfInstances = 0 } = this.plan;
    if (cell.self instanceof RouterRef) cell.self.router = this;
    if (!routees) return this.grow(cell, resizer ? within(nrOfInstances, resizer) : nrOfInstances);
    const refs = routees.map((each) =>
      typeof each === "string" ? new Selection(cell.parent, each).asRef() : toRef(each),
    );
    this.routees = refs;
  }

  /** Tells whether the message found a routee. */
  route(cell: Cell, message: unknown, sender: Ref | undefined): boolean {
    if (cell.phase === "stopping" || cell.phase === "stopped") return false;
    const { resizer, routees: group, pick } = this.plan;
    if (resizer && !group) this.resize(cell, resizer);
    if (this.routees.length === 0) return false;
    const isForAll = message instanceof Broadcast;
    const picked = isForAll ? this.routees : pick(this.routees, message);
    if (picked instanceof Ref) picked.deliver(message, sender);
    else {
      for (const routee of picked ?? []) {
        routee.deliver(isForAll ? message.message : message, sender);
      }
    }
    return picked !== undefined;
  }

  remove(routee: ActorRef): void {
    this.routees = this.routees.filter((each) => each !== routee);
  }

  private resize(cell: Cell, resizer: Resizer): void {
    const size = this.routees.length;
    if (this.routed++ % (resizer.messagesPerResize ?? 10) !== 0 && size > 0) return;
    const {
      pressureThreshold = 1,
      rampupRate = 0.2,
      backoffThreshold = 0.3,
      backoffRate = 0.1,
    } = resizer;
    const busy = this.routees.filter(
      (routee) => routee.backlog >= Math.max(pressureThreshold, 1),
    ).length;
    const growth = busy === size ? Math.ceil(size * rampupRate) : 0;
    const shrinkage = busy < size * backoffThreshold ? Math.ceil(size * backoffRate) : 0;
    const wanted = Math.max(within(size + growth - shrinkage, resizer), 1);
    if (wanted >= size) return this.grow(cell, wanted - size);
    const leaving = this.routees.slice(wanted);
    this.routees = this.routees.slice(0, wanted);
    for (const routee of leaving) routee.deliver(PoisonPill, undefined);
  }

  private grow(cell: Cell, count: number): void {
    const added = Array.from({ length: count }, () =>
      toRef(cell.context.actorOf(this.plan.routee)),
    );
    this.routees = [...this.routees, ...added];
    if (cell.actor) for (const routee of added) cell.context.watch(routee);
  }
}

function within(size: number, { lowerBound, upperBound }: Resizer): number {
  return Math.min(Math.max(size, lowerBound), upperBound);
}

/** Supervises and watches the routees. */
export class RouterActor extends Actor {
  override readonly supervisorStrategy: SupervisorStrategy;

  constructor(private readonly router: Router) {
    super();
    this.supervisorStrategy = router.plan.supervisorStrategy ?? ESCALATE;
  }

  override preStart(): void {
    for (const routee of this.router.routees) this.context.watch(routee);
  }

  receive(message: unknown): void {
    if (!(message instanceof Terminated)) return;
    this.router.remove(message.actor);
    if (this.router.routees.length === 0 && !this.router.plan.resizer) this.context.stop(this.self);
  }

  /** Keeps the routees, which are then restarted with their mailboxes. */
  override preRestart(): void {}
}
