import type { Order } from "../refs/ref.js";
import type { Cell } from "./cell.js";
import { deathWatchOf } from "./death-watch.js";
import { resume, supervise, suspend } from "./faults.js";
import { create, proceed, restart, stop } from "./lifecycle.js";

/** Handles one system message. */
export function obey(cell: Cell, order: Order): void {
  if (cell.phase === "stopped") return obeyStopped(cell, order);
  switch (order.kind) {
    case "create":
      return create(cell, order.cause);
    case "stop":
      return stop(cell);
    case "proceed":
      return proceed(cell);
    case "watch":
      return void deathWatchOf(cell).watchers.add(order.watcher);
    case "unwatch":
      return void cell.deathWatch?.watchers.delete(order.watcher);
    case "died":
      cell.deathWatch?.notice(order.actor);
      if (cell.children?.remove(order.actor)) proceed(cell);
      return;
    default:
      return obeySupervision(cell, order);
  }
}

export function obeyStopped(cell: Cell, order: Order): void {
  if (order.kind === "watch") order.watcher.command({ kind: "died", actor: cell.self });
}

function obeySupervision(cell: Cell, order: Order): void {
  if (cell.phase === "stopping") return;
  if (cell.phase === "restarting" || (order.kind === "failed" && cell.suspensions > 0)) {
    (cell.postponed ??= []).push(order);
  } else if (order.kind === "suspend") suspend(cell);
  else if (order.kind === "resume") resume(cell, order.isCulprit);
  else if (order.kind === "restart") cell.perform(restart(cell, order.cause, order.delay));
  else if (order.kind === "failed") supervise(cell, order.child, order.cause);
}
