import { ConfigError } from "../../model/errors.js";
import type { Dispatchers } from "../../model/system.js";
import type { Settings } from "../config/settings.js";
import type { KernelProps } from "../props.js";
import type { System } from "../system.js";
import { KernelDispatcher } from "./dispatcher.js";
import { builtInMailboxes, type MailboxFactory, mailboxFrom, type MailboxType } from "./mailbox.js";

export const DEFAULT_DISPATCHER = "actors.actor.default-dispatcher";
export const CALLING_THREAD = "actors.actor.calling-thread-dispatcher";
const DEFAULT_MAILBOX = "actors.actor.default-mailbox";

/** The dispatchers and mailboxes that the config describes, each read on first use. */
export class DispatcherRegistry implements Dispatchers {
  readonly mailboxTypes: Map<string, MailboxType> = builtInMailboxes();
  private readonly dispatchers = new Map<string, KernelDispatcher>();
  private readonly mailboxes = new Map<string, MailboxFactory>();

  constructor(private readonly system: System) {}

  lookup(id: string): KernelDispatcher {
    const known = this.dispatchers.get(id);
    if (known) return known;
    const created = new KernelDispatcher(
      this.system,
      id,
      this.settingsOf("dispatcher", id, DEFAULT_DISPATCHER),
    );
    this.dispatchers.set(id, created);
    return created;
  }

  /** With no choice made, the mailbox keys of the dispatcher's own block apply. */
  mailbox(choice: KernelProps["mailbox"], dispatcher: KernelDispatcher): MailboxFactory {
    if (typeof choice === "object") return mailboxFrom(choice);
    const id = choice ?? dispatcher.id;
    const known = this.mailboxes.get(id);
    if (known) return known;
    const settings = this.settingsOf("mailbox", id, DEFAULT_MAILBOX);
    const factory = settings.getEntry("mailbox-type", this.mailboxTypes)(settings);
    this.mailboxes.set(id, factory);
    return factory;
  }

  async close(): Promise<void> {
    await Promise.all([...this.dispatchers.values()].map((dispatcher) => dispatcher.close()));
  }

  private settingsOf(kind: string, id: string, defaults: string): Settings {
    const { config } = this.system;
    if (config.hasPath(id)) return config.getConfig(id).withFallback(config.getConfig(defaults));
    throw new ConfigError(`There is no ${kind} "${id}". Add a block ${id} { ... } to the config.`);
  }
}
