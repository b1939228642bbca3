import type { Ref } from "../../kernel/refs/ref.js";
import { VirtualRef } from "../../kernel/refs/virtual.js";
import { ActorPath } from "../../model/path.js";
import type { Region } from "./region.js";

const MAX_ID_LENGTH = 1000;

/** Leads to an entity or a singleton, wherever it runs. */
export class EntityRef extends VirtualRef {
  constructor(
    readonly region: Region,
    readonly id: string,
  ) {
    super(region.node.system);
  }

  override get path(): ActorPath {
    const { node, kind } = this.region;
    return new ActorPath(node.address, ["system", kind, nameOf(this.id)]);
  }

  protected override receive(message: unknown, sender: Ref | undefined): void {
    this.region.send({ id: this.id, message, sender }, this);
  }
}

export function checkedId(id: string): string {
  if (typeof id === "string" && id && id.length <= MAX_ID_LENGTH && id.isWellFormed()) return id;
  throw new TypeError(`The id of an entity is a string of 1 to ${MAX_ID_LENGTH} characters.`);
}

/** Any id as an actor's name. Dots and stars are escaped, since they mean something in a path. */
export function nameOf(id: string): string {
  return encodeURIComponent(id).replaceAll(
    /[()*]|^\./g,
    (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
