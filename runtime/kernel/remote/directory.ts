import { ActorPath } from "../../model/path.js";
import type { Ref } from "../refs/ref.js";
import type { System } from "../system.js";
import { type Link, RemoteRef } from "./link.js";

/**
 * Names refs for other places, and finds them again. A name is `home serial path`, where the home
 * is the thread or node that answers for the ref. One name always gives the same object, so that
 * refs compare with `===`, and no ref is kept alive by being listed.
 */
export class Directory {
  private readonly names = new WeakMap<Ref, string>();
  private readonly refs = new Map<string, WeakRef<Ref>>();
  private readonly sweeper = new FinalizationRegistry<string>((name) => {
    if (!this.refs.get(name)?.deref()) this.refs.delete(name);
  });
  private serial = 0;

  constructor(
    private readonly system: () => System,
    private readonly home: string,
    /** The link that leads toward a home, if that is still there. */
    private readonly route: (home: string) => Link | undefined,
  ) {}

  describe(ref: Ref): string {
    return (
      this.names.get(ref) ?? this.list(ref, `${this.home} ${this.serial++} ${ref.path.toString()}`)
    );
  }

  resolve(name: string): Ref {
    const known = this.refs.get(name)?.deref();
    if (known) return known;
    const [home = "", , ...rest] = name.split(" ");
    const [, address = "", elements = ""] = /^([^/]*\/\/[^/]*)(.*)$/s.exec(rest.join(" ")) ?? [];
    const path = new ActorPath(address, elements.split("/").filter(Boolean));
    const link = home === this.home ? undefined : this.route(home);
    const ref = link ? new RemoteRef(link, path) : this.system().absent(path);
    this.list(ref, name);
    return ref;
  }

  /** Makes `ref` the one that a name stands for here. */
  list(ref: Ref, name: string): string {
    this.names.set(ref, name);
    this.refs.set(name, new WeakRef(ref));
    this.sweeper.register(ref, name);
    return name;
  }
}
