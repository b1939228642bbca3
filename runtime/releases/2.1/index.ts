// API Extractor cannot describe `export * as`.
import * as Status from "../../model/status.js";

export { Status };
export {
  Actor,
  type ActorContext,
  type Receive,
  type ReceiveTimeoutOptions,
  UntypedActor,
} from "../../model/actor.js";
export {
  ActorInitializationError,
  ActorKilledError,
  ActorNotFoundError,
  AskTimeoutError,
  DeathPactError,
  InvalidActorNameError,
  NoSuchElementError,
  ReleaseMismatchError,
  ThreadDiedError,
  TimeoutError,
  UncloneableMessageError,
} from "../../model/errors.js";
export * from "../../model/logging.js";
export * from "../../model/messages.js";
export * from "../../model/path.js";
export type { MailboxOptions, ModuleLocation } from "../../model/props.js";
export type * from "../../model/ref.js";
export * from "../../model/routers.js";
export * from "../../model/supervision.js";
export type {
  ActorRefFactory,
  Cancellable,
  ClassOf,
  Dispatcher,
  Dispatchers,
  EventStream,
  Scheduler,
  TaskPool,
} from "../../model/system.js";
export * from "./behavior.js";
export * from "../../features/logging.js";
export * from "../../features/patterns.js";
export * from "./props.js";
export * from "./system.js";
