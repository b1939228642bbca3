import type { SystemMessage } from "../refs/ref.js";
import type { Cell } from "./cell.js";
import { deathWatchOf } from "./death-watch.js";
import { resume, supervise, suspend } from "./faults.js";
import { create, proceed, restart, stop } from "./lifecycle.js";

/** Handles one system message. */
export function handleSystemMessage(cell: Cell, message: SystemMessage): void {
  if (cell.phase === "stopped") return handleWhenStopped(cell, message);
  switch (message.kind) {
    case "create":
      return create(cell, message.cause);
    case "stop":
      return stop(cell);
    case "proceed":
      return proceed(cell);
    case "watch":
      return void deathWatchOf(cell).watchers.add(message.watcher);
    case "unwatch":
      return void cell.deathWatch?.watchers.delete(message.watcher);
    case "died":
      cell.deathWatch?.notice(message.actor);
      if (cell.children?.remove(message.actor)) proceed(cell);
      return;
    default:
      return handleSupervision(cell, message);
  }
}

export function handleWhenStopped(cell: Cell, message: SystemMessage): void {
  if (message.kind === "watch") {
    message.watcher.sendSystemMessage({ kind: "died", actor: cell.self });
  }
}

function handleSupervision(cell: Cell, message: SystemMessage): void {
  if (cell.phase === "stopping") return;
  if (cell.phase === "restarting" || (message.kind === "failed" && cell.suspensions > 0)) {
    (cell.postponed ??= []).push(message);
  } else if (message.kind === "suspend") suspend(cell);
  else if (message.kind === "resume") resume(cell, message.isCulprit);
  else if (message.kind === "restart") cell.perform(restart(cell, message.cause, message.delay));
  else if (message.kind === "failed") supervise(cell, message.child, message.cause);
}
