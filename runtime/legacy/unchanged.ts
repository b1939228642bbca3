// What the main entries of 1.3 and 2.0 have in common.

export type { Receive } from "../model/actor.js";
export { Deadline, Duration, millis, minutes, seconds } from "../model/duration.js";
export { AskTimeoutError, ReleaseMismatchError, TimeoutError } from "../model/errors.js";
export { LogEvent } from "../model/logging.js";
export { Broadcast, Terminated } from "../model/messages.js";
export { AllForOneStrategy, OneForOneStrategy, SupervisorStrategy } from "../model/supervision.js";
export type { Cancellable } from "../model/system.js";
export { Await } from "./await.js";
export { MailboxFullError, MatchError } from "./errors.js";
export { Actors } from "./singletons.js";
