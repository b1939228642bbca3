import { request } from "../kernel/refs/ask.js";
import { type Ref, toRef } from "../kernel/refs/ref.js";
import { shutdownOf } from "../kernel/shutdown/coordinator.js";
import {
  type Cluster,
  ClusterError,
  type Member,
  type Sharding,
  type ShardingOptions,
} from "../model/cluster.js";
import { type DurationLike, toMillis } from "../model/duration.js";
import type { Props } from "../model/props.js";
import type { ActorRef } from "../model/ref.js";
import { Deposit } from "./durable/mailbox.js";
import { SINGLETON } from "./membership/state.js";
import { Refusal } from "./nats/connection.js";
import type { ClusterNode } from "./node.js";
import { until } from "./routine.js";
import { SINGLETON_ID } from "./sharding/region.js";

/** The implementation of `Cluster`. */
export class ClusterFacade implements Cluster {
  readonly #node: ClusterNode;
  /** Threads know a ref by a name that lasts only while something holds the ref. */
  readonly #singletons: Ref[] = [];

  constructor(node: ClusterNode) {
    this.#node = node;
  }

  get address(): string {
    return this.#node.address;
  }

  get members(): Member[] {
    return this.#node.membership.view.members.map((record) => this.#node.memberOf(record));
  }

  get isReady(): boolean {
    const { membership, remoting, regions } = this.#node;
    const { lease, view, status } = membership;
    const offers = view.members.find(({ id }) => id === lease.id)?.hosts ?? [];
    const isOffered = (kind: string): boolean => offers.some((offer) => offer.kind === kind);
    lease.check();
    return (
      status === "up" &&
      remoting.isOpen &&
      lease.isHeld &&
      regions.all.every((each) => !each.conflict && (!each.entities || isOffered(each.kind)))
    );
  }

  async whenReady(timeout: DurationLike = 30_000): Promise<void> {
    const node = this.#node;
    const limit = toMillis(timeout);
    const obstacle = (): Error | undefined => {
      if (node.membership.status !== "up") return new ClusterError("This node has left.");
      if (node.problem instanceof Refusal) return node.problem;
      return node.regions.all.find(({ conflict }) => conflict)?.conflict;
    };
    await until(() => this.isReady || obstacle() !== undefined, limit);
    if (this.isReady) return;
    const { problem } = node;
    const reason = `The node was not ready within ${limit} ms. ${problem?.message ?? ""}`;
    throw obstacle() ?? new ClusterError(reason.trim(), { cause: problem });
  }

  singleton<M>(name: string, given?: Props<M> | ((fence: number) => Props<M>)): ActorRef<M> {
    const props =
      given && ((_: string, fence: number) => (typeof given === "function" ? given(fence) : given));
    const region = this.#node.regions.add(SINGLETON, name, { props, shards: 1 });
    const ref = region.entity(SINGLETON_ID);
    this.#singletons.push(ref);
    return ref;
  }

  sharding<M>(name: string, options: ShardingOptions<M> = {}): Sharding<M> {
    if (options.props !== undefined && typeof options.props !== "function") {
      throw new TypeError(
        "The props of entities are a function, such as (id) => Props.create(...).",
      );
    }
    return this.#node.regions.add("sharding-", name, options);
  }

  async deposit<M>(target: ActorRef<M>, message: M, timeout: DurationLike): Promise<void> {
    const ref = toRef(target);
    const depositor = {
      isDead: ref.isDead,
      deliver: (_: unknown, receipt: Ref) => ref.deliver(new Deposit(message, receipt), undefined),
      toString: () => ref.toString(),
    };
    await request(this.#node.system, depositor, message, toMillis(timeout));
  }

  leave(): Promise<void> {
    return shutdownOf(this.#node.system).run("leave");
  }
}
