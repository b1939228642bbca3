/**
 * The API of 1.3 on a system of 2.0. A name that 2.0 gives to something else starts with `Old`.
 *
 * @packageDocumentation
 */

import { globalSystem } from "../../legacy/global/system.js";
import type { ActorSystem } from "../../model/system.js";

export {
  /** @deprecated Use `Config`, and `application.conf`. */
  Config as OldConfig,
} from "../../legacy/global/config.js";
export {
  /** @deprecated Describe the dispatcher in the config. */
  type DispatcherBuilder,
  /** @deprecated Describe the dispatcher in the config. */
  Dispatchers,
  /** @deprecated Use `Props.withDispatcher`. */
  type MessageDispatcher,
} from "../../legacy/global/dispatchers.js";
export {
  /** @deprecated Use `this.log`, or `Logging`. */
  EventHandler as OldEventHandler,
} from "../../legacy/global/event-handler.js";
export {
  /** @deprecated Send a message of your own. */
  HotSwap,
  /** @deprecated Send a message of your own. */
  RevertHotSwap,
} from "../../legacy/global/hot-swap.js";
export {
  /** @deprecated Use `TestProbe`. */
  TestProbe as OldTestProbe,
} from "../../legacy/global/probe.js";
export {
  /** @deprecated Use `ActorRef`. */
  type ActorRef as OldActorRef,
  /** @deprecated Use `ActorRef` and `ActorContext`. */
  type SelfRef,
  /** @deprecated Use `ActorRef`. */
  type UntypedChannel,
} from "../../legacy/global/ref.js";
export {
  /** @deprecated Use the `actorOf` of a system or a context. */
  actorOf,
  /** @deprecated Use `ActorSystem`. */
  type ActorRegistry,
  /** @deprecated Use an `ActorSystem`. */
  registry,
  /** @deprecated Use `Future.run`. */
  spawn,
} from "../../legacy/global/registry.js";
export {
  /** @deprecated Use a resizer, and `FromConfig`. */
  ActorPool,
  /** @deprecated Use `RoundRobinRouter`. */
  CyclicIterator,
  /** @deprecated Use `RoundRobinRouter`. */
  LoadBalancer,
} from "../../legacy/global/routing.js";
export {
  /** @deprecated Use `system.scheduler`. */
  Scheduler as OldScheduler,
  /** @deprecated Use `millis`, `seconds` and `minutes`. */
  TimeUnit,
} from "../../legacy/global/scheduler.js";
export {
  /** @deprecated Use `atomic`. */
  atomic as oldAtomic,
  /** @deprecated Use `txn.afterRollback`. */
  compensating,
  /** @deprecated Use `txn.afterCommit`. */
  deferred,
  /** @deprecated Use `Ref`. */
  Ref as OldRef,
  /** @deprecated Use `TMap`. */
  TransactionalMap,
  /** @deprecated Use `TArray`. */
  TransactionalVector,
} from "../../legacy/global/stm.js";
export {
  /** @deprecated Use a parent actor with a `supervisorStrategy`. */
  Supervisor,
} from "../../legacy/global/supervisor.js";
export { OldActor, OldUntypedActor, toOldRef } from "./kit/actor.js";

/**
 * The system that all old actors run in. It reads `actors.conf`.
 *
 * @deprecated Use `ActorSystem.create`.
 */
export const GlobalActorSystem: ActorSystem = globalSystem();
