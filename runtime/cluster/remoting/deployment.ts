import { Cell, CREATE } from "../../kernel/cell/cell.js";
import { classSource, type KernelProps } from "../../kernel/props.js";
import { type SystemMessage, type Ref, type Selected, toRef } from "../../kernel/refs/ref.js";
import { FunctionRef, VirtualRef, whenDead } from "../../kernel/refs/virtual.js";
import type { RefFrame } from "../../kernel/remote/link.js";
import { toError } from "../../kernel/values.js";
import type { ClusterNode } from "../node.js";
import type { Peer } from "./peer.js";
import { pack, quoted, text } from "./values.js";

/** The actor classes that go by a name between nodes. A name never leads to a module. */
export const deployables: Map<string, Function> = new Map();

interface Request {
  readonly type: string;
  readonly args: readonly unknown[];
  readonly name: string;
  readonly parent: Ref;
}

export function deploy(
  node: ClusterNode,
  address: string,
  { parent, name }: Pick<Request, "parent" | "name">,
  { source, router }: KernelProps,
): Ref {
  const type = source.kind === "class" && !router ? source.type : undefined;
  const [key] = [...deployables].find(([, each]) => each === type) ?? [];
  if (key !== undefined && source.kind === "class") {
    return new DeployedRef(node, address, { type: key, args: source.args, name, parent });
  }
  throw new TypeError(
    `${parent.path.child(name).toString()} cannot be deployed on ${address}: that takes ` +
      "Props.create, with no router, of a class that was passed to registerDeployableClasses.",
  );
}

/** The ref of a child on another node. It keeps the watchers, and dies with that node. */
export class DeployedRef extends VirtualRef {
  private peer: Peer | undefined;
  private held: RefFrame[] = [];

  constructor(
    private readonly node: ClusterNode,
    private readonly address: string,
    private readonly request: Request,
  ) {
    super(node.system, request.parent.path.child(request.name));
  }

  override select(selected: Selected): void {
    if (selected.route.length === 0 || this.isDead) super.select(selected);
    else this.send({ kind: "select", to: this, selected });
  }

  refuse(reason: string): void {
    this.node.log.error("{} was not deployed on {}: {}.", this.path, this.address, reason);
    this.die();
  }

  protected override receive(message: unknown, sender: Ref | undefined): void {
    if (this.held.length >= this.node.settings.bufferSize) super.receive(message, sender);
    else this.send({ kind: "tell", to: this, message, sender });
  }

  protected override handleSystemMessage(systemMessage: SystemMessage): void {
    if (systemMessage.kind === "create") {
      this.node.addresses.find(this.address, (to) => this.start(to?.id));
    } else if (systemMessage.kind === "stop" && !this.peer) this.die();
    else if (!this.isDead) this.send({ kind: "system", to: this, systemMessage });
  }

  private send(frame: RefFrame): void {
    if (this.peer) this.peer.send(frame);
    else this.held.push(frame);
  }

  private start(memberId: string | undefined): void {
    if (this.isDead) return;
    const { remoting } = this.node;
    const peer = memberId === undefined ? undefined : remoting.peer(memberId);
    if (!peer) return this.refuse("no member has that address");
    try {
      peer.signal(["deploy", remoting.describe(this), pack(this.request, remoting)]);
    } catch (error) {
      return this.refuse(toError(error).message);
    }
    this.peer = peer;
    const watcher = new FunctionRef(this.system, { handleSystemMessage: () => this.die() });
    peer.send({ kind: "system", to: this, systemMessage: { kind: "watch", watcher } });
    for (const frame of this.held.splice(0)) peer.send(frame);
  }

  private die(): void {
    if (this.isDead) return;
    this.request.parent.sendSystemMessage({ kind: "died", actor: this });
    this.close();
    for (const frame of this.held.splice(0)) {
      if (frame.kind === "tell") this.deliver(frame.message, frame.sender);
      else if (frame.kind === "select") this.select(frame.selected);
    }
  }
}

/** Starts a child for another node, under the name `id` that its ref has there. */
export function acceptDeployment(peer: Peer, id: string, request: unknown): void {
  const { type, args, name, parent }: Record<string, unknown> = Object(request);
  const { node, directory } = peer.remoting;
  const { system, settings } = node;
  if (!id.startsWith(`${peer.id} `) || !Array.isArray(args)) {
    throw new TypeError("it is no request to deploy");
  }
  const key = text(type);
  const isAllowed = settings.allowList.includes(key);
  const found = isAllowed ? deployables.get(key) : undefined;
  if (!found) {
    const reason = isAllowed
      ? `${quoted(key)} was not passed to registerDeployableClasses`
      : `${quoted(key)} is not in actors.remote.deployment.allow-list`;
    node.log.warning("A deployment on this node was refused: {}.", reason);
    return peer.signal(["refused", id, `${reason} there`]);
  }
  const supervisor = toRef(parent);
  const mailbox = system.dispatchers.mailbox(undefined, system.dispatcher);
  const source = classSource(found, args);
  const { self } = new Cell(system, supervisor, text(name), source, system.dispatcher, mailbox);
  const orphaned = new FunctionRef(system, {
    handleSystemMessage: () => self.sendSystemMessage({ kind: "stop" }),
  });
  const forget = (): void => {
    peer.deployed.delete(self);
    node.guests.delete(self);
    supervisor.sendSystemMessage({ kind: "unwatch", watcher: orphaned });
  };
  directory.list(self, id);
  peer.deployed.add(self);
  node.guests.add(self);
  self.sendSystemMessage(CREATE);
  whenDead(self, forget);
  supervisor.sendSystemMessage({ kind: "watch", watcher: orphaned });
}
