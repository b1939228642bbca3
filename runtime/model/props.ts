import type { RouterConfig } from "./routers.js";

/** A `URL`, the text of a `file:` URL, or an absolute path. */
export type ModuleLocation = { readonly href: string } | string;

export interface MailboxOptions<M = unknown> {
  /** A message that finds this many waiting goes to dead letters. Default: no limit. */
  readonly capacity?: number;
  /** Lower numbers go first, equal ones keep their order, and the runtime's own go last. */
  priority?(this: void, message: M): number;
}

/**
 * An immutable recipe for an actor that takes messages of type `M`.
 *
 * @sealed
 */
export interface Props<M = unknown> {
  /** Runs the actor on the dispatcher at this config path. The deployment section wins. */
  withDispatcher(id: string): Props<M>;
  /** Takes options, or the config path of a mailbox. The deployment section wins. */
  withMailbox(mailbox: string | MailboxOptions<M>): Props<M>;
  /** Puts a router in front. The routees of a pool are made from these props. */
  withRouter(router: RouterConfig): Props<M>;
}
