import { type DurationLike, toMillis } from "../../model/duration.js";
import { ActorNotFoundError } from "../../model/errors.js";
import { ActorIdentity, Identify } from "../../model/messages.js";
import { ActorPath } from "../../model/path.js";
import type { ActorRef, ActorSelection } from "../../model/ref.js";
import { request } from "./ask.js";
import { LocalRef } from "./local.js";
import { type Ref, toRef } from "./ref.js";
import { FunctionRef } from "./virtual.js";

export class Selection implements ActorSelection {
  readonly anchor: Ref;
  readonly route: readonly string[];

  /** A relative path starts at `base`. */
  constructor(base: Ref, path: string | ActorPath) {
    const text = path.toString();
    const address = /^[a-z][\w+.-]*:\/\/[^/]*/i.exec(text)?.[0];
    const relativeTo = text.startsWith("/") ? base.system.top : base;
    this.anchor = address ? base.system.rootOf(address) : relativeTo;
    this.route = text
      .slice(address?.length)
      .split("/")
      .filter((name) => name !== "" && name !== ".");
  }

  get path(): ActorPath {
    const { address, elements } = this.anchor.path;
    return new ActorPath(address, [...elements, ...this.route]);
  }

  deliver(message: unknown, sender: Ref | undefined): void {
    const isWild = this.route.some((name) => /[*?]/.test(name));
    this.anchor.select({ route: this.route, isWild, message, sender });
  }

  tell(message: unknown, sender?: ActorRef): void {
    this.deliver(message, sender ? toRef(sender) : undefined);
  }

  forward(message: unknown, context: { readonly sender: ActorRef }): void {
    this.tell(message, context.sender);
  }

  async resolveOne(timeout: DurationLike): Promise<ActorRef> {
    const reply = await request(this.anchor.system, this, new Identify(), toMillis(timeout)).catch(
      () => undefined,
    );
    if (reply instanceof ActorIdentity && reply.ref) return reply.ref;
    throw new ActorNotFoundError(`No actor answered at ${this.path.toString()}.`);
  }

  /** The actor that is there now. Beyond this thread, that takes a ref that goes by the path. */
  lookUp(): Ref {
    let found: Ref | undefined = this.anchor;
    for (const name of this.route) {
      if (!(found instanceof LocalRef) && !found.isDead) return this.asRef();
      found = found instanceof LocalRef && !/[*?]/.test(name) ? found.matching(name)[0] : undefined;
      if (!found) return this.anchor.system.absent(this.path);
    }
    return found;
  }

  asRef(): Ref {
    return new FunctionRef(this.anchor.system, {
      path: this.path,
      receive: (message, sender) => this.deliver(message, sender),
    });
  }

  toString(): string {
    return `ActorSelection[${this.path.toString()}]`;
  }
}
