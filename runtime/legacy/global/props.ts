import { classProps, KernelProps } from "../../kernel/props.js";
import { kindOf } from "../../kernel/values.js";
import type { ActorSource } from "./registry.js";

export function propsOf<M>(source: ActorSource<M>): KernelProps {
  if (typeof source !== "function") {
    throw new TypeError(`Expected an actor class or a factory, but got ${kindOf(source)}.`);
  }
  const isClass = source.prototype && "receive" in source.prototype;
  if (isClass || /^class\b/.test(String(source))) return classProps(source, []);
  return new KernelProps({ kind: "factory", make: () => Reflect.apply(source, undefined, []) });
}
