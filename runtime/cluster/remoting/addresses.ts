import type { Selected } from "../../kernel/refs/ref.js";
import { VirtualRef } from "../../kernel/refs/virtual.js";
import { ActorPath } from "../../model/path.js";
import type { MemberRecord } from "../membership/state.js";
import type { ClusterNode } from "../node.js";

type Use = (member: MemberRecord | undefined) => void;

/** Finds the member at an address. One that is not in view may have just joined, so it looks. */
export class Addresses {
  /** Later uses of an address wait behind earlier ones, to keep messages in order. */
  private readonly waiting = new Map<string, Use[]>();
  private size = 0;

  constructor(private readonly node: ClusterNode) {}

  find(address: string, use: Use): void {
    const { membership, settings } = this.node;
    const queue = this.waiting.get(address);
    const member = !queue && membership.isListed ? this.memberAt(address) : undefined;
    if (member || this.size >= settings.bufferSize || membership.status === "gone") {
      return use(member);
    }
    this.size++;
    if (queue) return void queue.push(use);
    this.waiting.set(address, [use]);
    this.look(address);
  }

  close(): void {
    for (const address of this.waiting.keys()) this.release(address, Infinity, undefined);
  }

  private look(address: string): void {
    const asked = this.waiting.get(address)?.length ?? 0;
    this.node.membership.refresh(() => {
      const member = this.memberAt(address);
      this.release(address, member ? Infinity : asked, member);
    });
  }

  private release(address: string, count: number, member: MemberRecord | undefined): void {
    const queue = this.waiting.get(address) ?? [];
    const uses = queue.splice(0, count);
    this.size -= uses.length;
    if (queue.length > 0) this.look(address);
    else this.waiting.delete(address);
    for (const use of uses) use(member);
  }

  /** A node that was restarted shares its name with its old self, until that lease runs out. */
  private memberAt(address: string): MemberRecord | undefined {
    const { members } = this.node.membership.view;
    return members.findLast(({ name }) => this.node.addressOf(name) === address);
  }
}

/** Where a selection on another node starts. It follows the address from member to member. */
export class AddressRef extends VirtualRef {
  constructor(
    private readonly node: ClusterNode,
    address: string,
  ) {
    super(node.system, new ActorPath(address, []));
  }

  override select(selected: Selected): void {
    this.node.addresses.find(this.path.address, (member) => {
      const { remoting } = this.node;
      if (member && remoting.isOpen) remoting.rootOf(member).select(selected);
      else this.miss(selected);
    });
  }
}
