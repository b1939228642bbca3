/** Something did not happen in the time allowed. */
export class TimeoutError extends Error {
  override readonly name: string = "TimeoutError";
}

/** An `ask` got no reply, or a `gracefulStop` saw no stop, in the time allowed. */
export class AskTimeoutError extends TimeoutError {
  override readonly name: string = "AskTimeoutError";
}

/** A value that was looked for, or tested for, is not there. */
export class NoSuchElementError extends Error {
  override readonly name: string = "NoSuchElementError";
}

/** A selection matched no actor. */
export class ActorNotFoundError extends Error {
  override readonly name: string = "ActorNotFoundError";
}

/** A name is malformed, or a sibling has it. */
export class InvalidActorNameError extends Error {
  override readonly name: string = "InvalidActorNameError";
}

/** A constructor, `preStart` or `postRestart` failed. `cause` holds what it threw. */
export class ActorInitializationError extends Error {
  override readonly name: string = "ActorInitializationError";
}

/** An actor received `Kill`. */
export class ActorKilledError extends Error {
  override readonly name: string = "ActorKilledError";
}

/** An actor left the `Terminated` of an actor that it watches unhandled. */
export class DeathPactError extends Error {
  override readonly name: string = "DeathPactError";
}

/** The worker thread of an actor ended. `cause` holds the uncaught error, if there was one. */
export class ThreadDiedError extends Error {
  override readonly name: string = "ThreadDiedError";
}

/** A message holds something that cannot be copied to another thread, such as a function. */
export class UncloneableMessageError extends Error {
  override readonly name: string = "UncloneableMessageError";
}

/** The configuration is malformed or wrong. The message names the file, the line and the key. */
export class ConfigError extends Error {
  override readonly name: string = "ConfigError";
}

/** Two releases of the runtime, or two copies of one, met in one system. */
export class ReleaseMismatchError extends Error {
  override readonly name: string = "ReleaseMismatchError";
}
