import type { ActorContext } from "./actor.js";
import { mismatch, RELEASE } from "./release.js";

interface Site {
  release: typeof RELEASE | undefined;
  context: ActorContext | undefined;
}

// Every release shares this slot, so that an actor can tell which one is constructing it.
const SITE = Symbol.for("evenkeel.actors.construction");
const site: Site = Reflect.get(globalThis, SITE) ?? { release: undefined, context: undefined };
Reflect.defineProperty(globalThis, SITE, { value: site });

/** Offers a context to the one actor that `make` constructs. */
export function construct(context: ActorContext, make: () => unknown): unknown {
  const { release, context: outer } = site;
  site.release = RELEASE;
  site.context = context;
  try {
    return make();
  } finally {
    site.release = release;
    site.context = outer;
  }
}

export function claimContext<M>(): ActorContext<M>;
export function claimContext(): ActorContext {
  const { release, context } = site;
  if (!release || !context) {
    throw new Error("An actor cannot be made with new. Use actorOf(Props.create(MyActor)).");
  }
  if (release !== RELEASE) throw mismatch("This actor", RELEASE.version, release.version);
  site.context = undefined;
  return context;
}
