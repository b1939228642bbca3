import type { Ref } from "../../kernel/refs/ref.js";
import { ClusterError, type ShardingOptions } from "../../model/cluster.js";
import { ActorPath } from "../../model/path.js";
import type { Grant, Offer, ClusterView } from "../membership/state.js";
import type { ClusterNode } from "../node.js";
import { checkedId, nameOf } from "./ref.js";
import { type EntityLetter, Region } from "./region.js";

/** The types of entity and the singletons that this node has declared. */
export class Regions {
  private readonly byKind = new Map<string, Region>();

  constructor(private readonly node: ClusterNode) {}

  get all(): Region[] {
    return [...this.byKind.values()];
  }

  add(prefix: string, name: string, options: ShardingOptions): Region {
    if (typeof name !== "string" || !/^[\w.-]{1,100}$/.test(name)) {
      const rule = "Use up to 100 letters, digits, dots, - and _.";
      throw new TypeError(`${JSON.stringify(name)} is not a valid name. ${rule}`);
    }
    const kind = prefix + name;
    if (this.byKind.has(kind)) {
      throw new Error(`The ${prefix.slice(0, -1)} "${name}" is already declared on this node.`);
    }
    const region = new Region(this.node, kind, options);
    this.byKind.set(kind, region);
    if (region.entities) this.node.system.beforeMessage = () => this.node.membership.lease.check();
    region.reconcile();
    this.node.membership.refresh();
    return region;
  }

  refOf(kind: string, id: string): Ref {
    const { system, address } = this.node;
    return (
      this.byKind.get(kind)?.entity(id) ??
      system.absent(new ActorPath(address, ["system", kind, nameOf(checkedId(id))]))
    );
  }

  arrive(kind: string, letter: EntityLetter, revision: number): void {
    const region = this.byKind.get(kind);
    if (region) region.arrive(letter, revision);
    else this.refOf(kind, letter.id).deliver(letter.message, letter.sender);
  }

  /** With two numbers of shards, one entity could run twice. The later number is refused. */
  offers({ members }: ClusterView): Offer[] {
    const agreed = members.flatMap(({ hosts }) => hosts);
    return this.all.flatMap((region) => {
      const { kind, shards } = region;
      const other = agreed.find((offer) => offer.kind === kind && offer.shards !== shards);
      region.conflict =
        other &&
        new ClusterError(`${kind} has ${shards} shards here, but ${other.shards} in the cluster.`);
      if (region.conflict) this.node.report(region.conflict);
      return region.entities && !other ? [{ kind, shards }] : [];
    });
  }

  amend(grants: readonly Grant[]): readonly Grant[] {
    return this.all.reduce((all, region) => (region.conflict ? all : region.amend(all)), grants);
  }

  /** Each member answers a handoff, also of a type that it has not declared yet. */
  reconcile(): void {
    for (const region of this.all) region.reconcile();
    const { membership, remoting } = this.node;
    const { grants, revision } = membership.view;
    for (const { owner, movingSince } of membership.isListed ? grants : []) {
      if (owner && movingSince) remoting.peer(owner)?.tellSeen(revision);
    }
  }

  halt(): void {
    for (const region of this.all) region.entities?.halt();
  }
}
