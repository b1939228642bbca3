import { LocalRef } from "../../kernel/refs/local.js";
import { type SystemMessage, type Ref, toRef } from "../../kernel/refs/ref.js";
import { toError } from "../../kernel/values.js";

/**
 * Rebuilds a system message from what another node sent, or throws. Only the node that deployed an
 * actor may supervise it, and none may stop a guardian or an actor of the runtime's own.
 */
export function readSystemMessage(value: unknown, to: Ref, isSupervisor: boolean): SystemMessage {
  const { kind, watcher, actor, child, cause, delay, isCulprit }: Record<string, unknown> =
    Object(value);
  if (kind === "watch" || kind === "unwatch") return { kind, watcher: toRef(watcher) };
  if (kind === "died") return { kind, actor: foreign(actor) };
  if (kind === "failed") return { kind, child: foreign(child), cause: toError(cause) };
  if (kind === "stop" && (isSupervisor || !isVital(to))) return { kind };
  if (isSupervisor) {
    if (kind === "suspend") return { kind };
    if (kind === "resume") return { kind, isCulprit: isCulprit === true };
    if (kind === "restart") return { kind, cause: toError(cause), delay: Number(delay) || 0 };
  }
  throw new TypeError(`it holds an order that its sender may not give to ${to.path.toString()}`);
}

/** A node cannot report the death or the failure of an actor that runs on this one. */
function foreign(value: unknown): Ref {
  const ref = toRef(value);
  if (!(ref instanceof LocalRef)) return ref;
  throw new TypeError(`it speaks for ${ref.path.toString()}, which runs on this node`);
}

function isVital({ path: { elements } }: Ref): boolean {
  return elements.length < 2 || (elements[0] === "system" && elements.length === 2);
}
