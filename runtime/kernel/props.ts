import { Actor } from "../model/actor.js";
import type { MailboxOptions, Props } from "../model/props.js";
import { refuseForeign, stamp } from "../model/release.js";
import { RouterConfig } from "../model/routers.js";
import { importFunction, type ModuleExport } from "./modules.js";
import { kindOf } from "./values.js";

/** Where an actor's instances come from. Only a module can be named to another thread. */
export type Source =
  | { readonly kind: "class"; readonly type: Function; readonly args: readonly unknown[] }
  | { readonly kind: "factory"; readonly make: () => unknown }
  | ModuleSource;

export interface ModuleSource extends ModuleExport {
  readonly kind: "module";
  readonly args: readonly unknown[];
}

/** The implementation of `Props`. */
export class KernelProps implements Props {
  constructor(
    readonly source: Source,
    readonly dispatcher?: string,
    readonly mailbox?: string | MailboxOptions,
    readonly router?: RouterConfig,
  ) {}

  withDispatcher(id: string): KernelProps {
    return new KernelProps(this.source, id, this.mailbox, this.router);
  }

  withMailbox(mailbox: string | MailboxOptions): KernelProps {
    return new KernelProps(this.source, this.dispatcher, mailbox, this.router);
  }

  withRouter(router: RouterConfig): KernelProps {
    if (!(router instanceof RouterConfig)) {
      refuseForeign(router, "This router");
      throw new TypeError(
        "withRouter takes a router, such as new RoundRobinRouter(4) or new FromConfig().",
      );
    }
    return new KernelProps(this.source, this.dispatcher, this.mailbox, router);
  }
}

stamp(KernelProps);
stamp(RouterConfig);

class EmptyActor extends Actor {
  receive(message: unknown): void {
    this.unhandled(message);
  }
}

export const EMPTY: KernelProps = new KernelProps(classSource(EmptyActor, []));

const argumentless = new WeakMap<Function, KernelProps>();

/** Actors of one class share their props if they can, which saves memory. */
export function classProps(type: Function, args: readonly unknown[]): KernelProps {
  if (args.length > 0) return new KernelProps(classSource(type, args));
  const known = argumentless.get(type);
  if (known) return known;
  const props = new KernelProps(classSource(type, args));
  argumentless.set(type, props);
  return props;
}

export function classSource(type: Function, args: readonly unknown[]): Source {
  if (type?.prototype instanceof Actor) return { kind: "class", type, args };
  refuseForeign(type?.prototype, `The class ${type?.name}`);
  throw new TypeError(`${type?.name ?? kindOf(type)} is not a class that extends Actor.`);
}

export async function loadSource(source: ModuleSource): Promise<Source> {
  return classSource(await importFunction(source), source.args);
}

export function toKernelProps(props: unknown): KernelProps {
  if (props instanceof KernelProps) return props;
  refuseForeign(props, "This Props");
  throw new TypeError(
    `actorOf takes Props, such as Props.create(MyActor), but got ${kindOf(props)}.`,
  );
}
