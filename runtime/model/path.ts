/**
 * The place of an actor in its system's tree, such as `actors://demo/user/greeter`.
 *
 * @sealed
 */
export class ActorPath {
  constructor(
    /** The system's part, such as `actors://demo`. */
    readonly address: string,
    /** The names from the root down. */
    readonly elements: readonly string[],
  ) {}

  get name(): string {
    return this.elements.at(-1) ?? "/";
  }

  /** The root is its own parent. */
  get parent(): ActorPath {
    return new ActorPath(this.address, this.elements.slice(0, -1));
  }

  child(name: string): ActorPath {
    return new ActorPath(this.address, [...this.elements, name]);
  }

  equals(other: ActorPath): boolean {
    return this.toString() === other.toString();
  }

  toStringWithoutAddress(): string {
    return `/${this.elements.join("/")}`;
  }

  toString(): string {
    return this.address + this.toStringWithoutAddress();
  }

  toJSON(): string {
    return this.toString();
  }
}
