import type { Settings } from "../config/settings.js";
import type { KernelDispatcher } from "../dispatch/dispatcher.js";
import { CALLING_THREAD } from "../dispatch/dispatchers.js";
import { unbounded } from "../dispatch/mailbox.js";
import { KernelProps } from "../props.js";
import { type Key, nameOf } from "../refs/names.js";
import type { Ref } from "../refs/ref.js";
import { planOf } from "../routing/plan.js";
import { Router, RouterActor, RouterRef } from "../routing/router.js";
import { Cell, CREATE } from "./cell.js";
import { Children } from "./children.js";

/** Starts a child where its props and the deployment section put it. */
export function spawn(parent: Cell, given: KernelProps, wanted: string | undefined): Ref {
  const { system } = parent;
  if (parent.phase === "stopping" || parent.phase === "stopped") {
    const who = parent === system.guardian ? `The system "${system.name}"` : parent.self.toString();
    throw new Error(`${who} is stopping or has stopped, and cannot start an actor.`);
  }
  const children = (parent.children ??= new Children());
  const key = children.admit(wanted, parent.self);
  const { deployments } = system;
  const deployment =
    deployments.entries.length > 0
      ? deployments.at([...parent.self.path.elements, nameOf(key)])
      : undefined;
  const props = deployment ? deployed(given, deployment) : given;
  const dispatcher =
    props.dispatcher === undefined
      ? system.dispatcher
      : system.dispatchers.lookup(props.dispatcher);
  const child =
    system.provider.deploy?.(parent, nameOf(key), props, deployment) ??
    (props.router ? router(parent, key, props, deployment) : actor(parent, key, props, dispatcher));
  children.byKey.set(key, child);
  child.sendSystemMessage(CREATE);
  // The child shares its parent's suspensions, since it will share the resumptions.
  for (let count = 0; count < parent.suspensions; count++) {
    child.sendSystemMessage({ kind: "suspend" });
  }
  return child;
}

function deployed(props: KernelProps, deployment: Settings): KernelProps {
  return new KernelProps(
    props.source,
    deployment.findString("dispatcher") ?? props.dispatcher,
    deployment.findString("mailbox") ?? props.mailbox,
    props.router,
  );
}

function actor(parent: Cell, key: Key, props: KernelProps, dispatcher: KernelDispatcher): Ref {
  const { system, self } = parent;
  const mailbox = system.dispatchers.mailbox(props.mailbox, dispatcher);
  if (dispatcher.threads && mailbox.isForMainThread) {
    const path = self.path.child(nameOf(key)).toString();
    throw new TypeError(
      `${path} cannot run on "${dispatcher.id}": its mailbox needs the main thread.`,
    );
  }
  if (dispatcher.threads) return dispatcher.threads.deploy(self, nameOf(key), props);
  return new Cell(system, self, key, props.source, dispatcher, mailbox).self;
}

/** The router's own actor runs on the calling thread, so it drops a dead routee at once. */
function router(parent: Cell, key: Key, props: KernelProps, deployment: Settings | undefined): Ref {
  const { system, self } = parent;
  const routing = new Router(planOf(props, deployment, self.path.child(nameOf(key))));
  const source = { kind: "factory", make: () => new RouterActor(routing) } as const;
  const dispatcher = system.dispatchers.lookup(CALLING_THREAD);
  const cell = new Cell(system, self, key, source, dispatcher, unbounded, RouterRef);
  routing.attach(cell);
  return cell.self;
}
