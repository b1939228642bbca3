import type { ActorPath } from "../../model/path.js";
import type { Cell } from "../cell/cell.js";
import type { System } from "../system.js";
import type { Key } from "./names.js";
import { type SystemMessage, Ref, type Selected } from "./ref.js";

/** The ref of an actor on this thread. */
export class LocalRef extends Ref {
  constructor(readonly cell: Cell) {
    super();
  }

  get system(): System {
    return this.cell.system;
  }

  /** Made on demand, since most actors are never asked and memory per actor counts. */
  get path(): ActorPath {
    const { parent, name } = this.cell;
    return name === "" ? parent.path : parent.path.child(name);
  }

  override get name(): string {
    return this.cell.name;
  }

  override get key(): Key {
    return this.cell.key;
  }

  override get isDead(): boolean {
    return this.cell.phase === "stopped";
  }

  override get backlog(): number {
    return this.cell.backlog;
  }

  deliver(message: unknown, sender: Ref | undefined): void {
    this.cell.enqueue(message, sender);
  }

  sendSystemMessage(systemMessage: SystemMessage): void {
    this.cell.sendSystemMessage(systemMessage);
  }

  override select(selected: Selected): void {
    const [name, ...route] = selected.route;
    if (name === undefined) return this.deliver(selected.message, selected.sender);
    const matches = this.matching(name);
    if (matches.length === 0) this.miss(selected);
    for (const ref of matches) ref.select({ ...selected, route });
  }

  matching(name: string): Ref[] {
    const { cell } = this;
    if (name === "..") return [cell.name === "" ? this : cell.parent];
    if (/[*?]/.test(name)) return cell.childRefs.filter((child) => fits(name, child.name));
    const child = cell.children?.named(name);
    return child ? [child] : [];
  }
}

/** Matches `*` and `?` without the backtracking of a regular expression. */
function fits(pattern: string, name: string): boolean {
  let [at, star, retry] = [0, -1, 0];
  for (let index = 0; index < name.length;) {
    if (pattern[at] === "*") [star, retry] = [++at, index];
    else if (pattern[at] === "?" || pattern[at] === name[index]) [at, index] = [at + 1, index + 1];
    else if (star < 0) return false;
    else [at, index] = [star, ++retry];
  }
  return /^\**$/.test(pattern.slice(at));
}
