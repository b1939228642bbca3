import { classRecipe, Recipe } from "../../kernel/props.js";
import { kindOf } from "../../kernel/values.js";
import type { ActorSource } from "./registry.js";

export function recipeOf<M>(source: ActorSource<M>): Recipe {
  if (typeof source !== "function") {
    throw new TypeError(`Expected an actor class or a factory, but got ${kindOf(source)}.`);
  }
  const isClass = source.prototype && "receive" in source.prototype;
  if (isClass || /^class\b/.test(String(source))) return classRecipe(source, []);
  return new Recipe({ kind: "factory", make: () => Reflect.apply(source, undefined, []) });
}
