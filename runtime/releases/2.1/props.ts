import { moduleExport } from "../../kernel/modules.js";
import { classProps, EMPTY, KernelProps } from "../../kernel/props.js";
import type { Actor } from "../../model/actor.js";
import type { Props as Description, ModuleLocation } from "../../model/props.js";

/** An immutable recipe for an actor that takes messages of type `M`. */
export type Props<M = unknown> = Description<M>;

export const Props = {
  /** Makes each instance with `new type(...args)`. */
  create<M, Args extends unknown[]>(
    type: new (...args: Args) => Actor<M>,
    ...args: NoInfer<Args>
  ): Props<M> {
    return classProps(type, args);
  },

  /** Makes each instance with a function, which must return a new actor every time. */
  from<M>(factory: () => Actor<M>): Props<M> {
    return new KernelProps({ kind: "factory", make: factory });
  },

  /** Imports the class from a module. Only such props can run on another thread. */
  module<M = unknown>(url: ModuleLocation, exportName: string, ...args: unknown[]): Props<M> {
    return new KernelProps({ kind: "module", ...moduleExport(url, exportName), args });
  },

  /** An actor that handles nothing: the props for a router over actors that exist already. */
  empty<M = unknown>(): Props<M> {
    return EMPTY;
  },
} as const;
