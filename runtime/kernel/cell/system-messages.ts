import type { SystemMessage } from "../refs/ref.js";
import type { Cell } from "./cell.js";
import { deathWatchOf } from "./death-watch.js";
import { resume, supervise, suspend } from "./faults.js";
import { create, proceed, restart, stop } from "./lifecycle.js";

/** Handles one system message. */
export function handleSystemMessage(cell: Cell, systemMessage: SystemMessage): void {
  if (cell.phase === "stopped") return handleWhenStopped(cell, systemMessage);
  switch (systemMessage.kind) {
    case "create":
      return create(cell, systemMessage.cause);
    case "stop":
      return stop(cell);
    case "proceed":
      return proceed(cell);
    case "watch":
      return void deathWatchOf(cell).watchers.add(systemMessage.watcher);
    case "unwatch":
      return void cell.deathWatch?.watchers.delete(systemMessage.watcher);
    case "died":
      cell.deathWatch?.notice(systemMessage.actor);
      if (cell.children?.remove(systemMessage.actor)) proceed(cell);
      return;
    default:
      return handleSupervision(cell, systemMessage);
  }
}

export function handleWhenStopped(cell: Cell, systemMessage: SystemMessage): void {
  if (systemMessage.kind === "watch") {
    systemMessage.watcher.sendSystemMessage({ kind: "died", actor: cell.self });
  }
}

function handleSupervision(cell: Cell, systemMessage: SystemMessage): void {
  if (cell.phase === "stopping") return;
  if (cell.phase === "restarting" || (systemMessage.kind === "failed" && cell.suspensions > 0)) {
    (cell.postponed ??= []).push(systemMessage);
  } else if (systemMessage.kind === "suspend") suspend(cell);
  else if (systemMessage.kind === "resume") resume(cell, systemMessage.isCulprit);
  else if (systemMessage.kind === "restart") {
    cell.perform(restart(cell, systemMessage.cause, systemMessage.delay));
  } else if (systemMessage.kind === "failed") {
    supervise(cell, systemMessage.child, systemMessage.cause);
  }
}
