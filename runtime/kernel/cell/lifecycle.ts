import { Actor } from "../../model/actor.js";
import { construct } from "../../model/construction.js";
import { ActorInitializationError } from "../../model/errors.js";
import { Notice } from "../dispatch/mailbox.js";
import { loadSource, type ModuleSource } from "../props.js";
import type { Letter, Ref } from "../refs/ref.js";
import { toError } from "../values.js";
import type { Cell, Steps } from "./cell.js";
import { fail } from "./faults.js";

const NOBODY: readonly Ref[] = [];

/**
 * Makes an instance. `cause` is present after a restart, and so are the children that it kept.
 * It is no generator, as the other steps are, because every actor runs it and few have to wait.
 */
export function create(cell: Cell, cause?: Error, survivors: readonly Ref[] = NOBODY): void {
  if (cell.source.kind === "module") return cell.perform(load(cell, cell.source, cause, survivors));
  try {
    const actor = instantiate(cell);
    cell.actor = actor;
    const started = cause ? actor.postRestart(cause) : actor.preStart();
    if (cause || started !== undefined) cell.perform(finishStart(cell, started, cause, survivors));
  } catch (thrown) {
    failToStart(cell, thrown, survivors);
  }
}

function* load(
  cell: Cell,
  source: ModuleSource,
  cause: Error | undefined,
  survivors: readonly Ref[],
): Steps {
  try {
    yield loadSource(source).then((loaded) => (cell.source = loaded));
  } catch (thrown) {
    return failToStart(cell, thrown, survivors);
  }
  create(cell, cause, survivors);
}

function* finishStart(
  cell: Cell,
  started: unknown,
  cause: Error | undefined,
  survivors: readonly Ref[],
): Steps {
  try {
    yield started;
  } catch (thrown) {
    return failToStart(cell, thrown, survivors);
  }
  if (cause) {
    for (const child of survivors) child.sendSystemMessage({ kind: "restart", cause, delay: 0 });
  }
}

function failToStart(cell: Cell, thrown: unknown, suspended: readonly Ref[]): void {
  cell.actor = undefined;
  const reason = `${cell.self.toString()} failed to start: ${toError(thrown).message}`;
  fail(cell, new ActorInitializationError(reason, { cause: thrown }), { suspended });
}

function instantiate(cell: Cell): Actor {
  const { source, context } = cell;
  const actor = construct(context, () => {
    if (source.kind === "class") return Reflect.construct(source.type, source.args);
    return source.kind === "factory" ? source.make() : undefined;
  });
  if (!(actor instanceof Actor) || actor.context !== context) {
    throw new TypeError("The factory of Props.from must return a new actor each time.");
  }
  if (typeof actor.receive === "function") return actor;
  throw new TypeError(`${actor.constructor.name} has no receive method.`);
}

/** The first half of a restart. The second follows when the stopping children are gone. */
export function* restart(cell: Cell, cause: Error, delay: number): Steps {
  const { actor, failure, context } = cell;
  if (!actor) for (const child of cell.childRefs) context.stop(context.unwatch(child));
  try {
    yield actor?.preRestart(cause, failure?.message);
  } catch (error) {
    context.log.error(error, "preRestart failed");
  }
  cell.actor = undefined;
  cell.behaviors = undefined;
  cell.stash?.unstashAll();
  cell.phase = "restarting";
  // An actor that never started has nothing to restart from, and begins with `preStart`.
  cell.failure = { restart: { cause: actor ? cause : undefined } };
  if (delay > 0) {
    const ring = (): void => cell.sendSystemMessage({ kind: "proceed" });
    cell.failure.pause = cell.system.clock.after(delay, { ring });
  }
  proceed(cell);
}

export function stop(cell: Cell): void {
  if (cell.phase === "stopping") return;
  cell.phase = "stopping";
  cell.system.clock.cancel(cell.failure?.pause);
  cell.idleTimer?.cancel();
  cell.deathWatch?.unwatchAll();
  for (const child of cell.childRefs) cell.context.stop(child);
  proceed(cell);
}

/** Goes on with a stop or a restart, if nothing holds it up any more. */
export function proceed(cell: Cell): void {
  if (cell.children?.dying.size) return;
  if (cell.phase === "stopping") return cell.perform(finishStop(cell));
  const pending = cell.failure?.restart;
  const isPaused = (cell.failure?.pause?.index ?? -1) >= 0;
  if (!pending || isPaused) return;
  cell.phase = "running";
  cell.failure = undefined;
  cell.suspensions = Math.max(cell.suspensions - 1, 0);
  cell.recall();
  create(cell, pending.cause, cell.childRefs);
}

function* finishStop(cell: Cell): Steps {
  try {
    yield cell.actor?.postStop();
  } catch (error) {
    cell.context.log.error(error, "postStop failed");
  }
  cell.phase = "stopped";
  cell.idleTimer?.cancel();
  cell.deathWatch?.unwatchAll();
  cell.mailbox.close?.();
  for (const { message, sender } of takeAll(cell)) {
    cell.system.deadLetter(message, sender, cell.self);
  }
  const { deathWatch, parent, self } = cell;
  cell.actor = cell.behaviors = cell.failure = cell.postponed = undefined;
  cell.children = cell.deathWatch = cell.stash = cell.idleTimer = undefined;
  parent.sendSystemMessage({ kind: "died", actor: self });
  for (const watcher of deathWatch?.watchers ?? []) {
    if (watcher !== parent) watcher.sendSystemMessage({ kind: "died", actor: self });
  }
}

/** Empties the stash and the mailbox of user messages, in the order that they were due. */
export function takeAll(cell: Cell): Letter[] {
  const letters: Letter[] = [];
  cell.stash?.unstashAll();
  for (let next; (next = cell.stash?.next() ?? cell.mailbox.dequeue());) {
    if (!(next.message instanceof Notice)) {
      letters.push({ message: next.message, sender: next.sender });
    }
  }
  return letters;
}
