import fs from "node:fs";
import path from "node:path";
import semver from "semver";
import { listFiles } from "../../../base/files/disk.js";
import { isDeclarationFile } from "../../../base/files/extensions.js";
import { listed } from "../../../base/lists.js";
import { targetFiles } from "../../../base/packages/exports-map.js";
import { importedPackages } from "../../../base/packages/imports.js";
import { type Package, findInstalled } from "../../../base/packages/package.js";
import type { WorkspaceMember, Workspace } from "../../../base/packages/workspace.js";
import { leavesItToGit, publishedFiles } from "../../../base/packing/published-files.js";
import { namedFiles } from "../../entries/loading.js";
import type { Session } from "../../session.js";
import type { Emitted } from "./emit.js";
import { declaredFiles, outputsOf, refuseStale, refuseUnbuilt, sourcesOf } from "./freshness.js";
import { installMember } from "./install-layout.js";

/** A workspace on disk, be it the user's own or a copy. */
export interface WorkspaceOnDisk extends Workspace {
  labelOf(member: WorkspaceMember): string;
  /** The `--build` command has been run in it. */
  readonly wasBuilt: boolean;
  /** Those of a member's sources that changed after its outputs did. */
  newerThan(
    member: WorkspaceMember,
    outputs: readonly string[],
    sources: readonly string[],
  ): Promise<string[]>;
  /** Makes sure that the packages which a member imports are there in the versions that it names. */
  provide?(member: WorkspaceMember, names: ReadonlySet<string>): Promise<void>;
}

/** Turns the members of a tree into the packages that they would publish, each once. */
export class Checkout {
  readonly #tree: WorkspaceOnDisk;
  readonly #session: Session;
  readonly #packages = new Map<WorkspaceMember, Promise<Package>>();
  #projectFolder: string | undefined;

  constructor(tree: WorkspaceOnDisk, session: Session) {
    this.#tree = tree;
    this.#session = session;
  }

  /** `dependants` are the members that wait for this one, and so cannot be waited for. */
  open(member: WorkspaceMember, dependants: readonly WorkspaceMember[] = []): Promise<Package> {
    const opened = this.#packages.get(member) ?? this.#build(member, dependants);
    this.#packages.set(member, opened);
    return opened;
  }

  async #build(member: WorkspaceMember, dependants: readonly WorkspaceMember[]): Promise<Package> {
    const found = await this.#asFound(member);
    const sources = sourcesOf(found);
    const imported = importedPackages(member.folder, [
      ...sources,
      ...[...found.files].filter(isDeclarationFile),
    ]);
    const siblings = this.#tree.members.filter(
      (each) => imported.has(each.manifest.name) && isLinked(member, each),
    );
    for (const sibling of siblings) imported.delete(sibling.manifest.name);
    await this.#tree.provide?.(member, imported);
    for (const sibling of siblings.filter((each) => !dependants.includes(each))) {
      await this.open(sibling, [...dependants, member]);
    }
    const names = siblings.map(({ manifest }) => manifest.name);
    const emitted =
      sources.length > 0 ? await this.#refresh(member, found, sources, names) : undefined;
    const kept = sources.length > 0 && outputsOf(found, sources).length > 0 ? "found" : undefined;
    const taken: Package = { ...found, output: emitted ? "emitted" : kept };
    if (!emitted && this.#tree.members.length === 1) return taken;
    return installMember(
      { member, found: taken, emitted, siblings: names, project: this.#project() },
      this.#session,
    );
  }

  async #asFound(member: WorkspaceMember): Promise<Package> {
    const { folder: root, manifest } = member;
    const files = new Set(await publishedFiles(root, manifest));
    const found = { label: this.#tree.labelOf(member), root, manifest, files, local: true };
    if (!leavesItToGit(member)) return found;
    // Ignoring the build output is meant for git. Such a package gets a `files` list before it ships.
    const folders = declaredFiles(found, namedFiles).flatMap((file) => /^[^/]+\//.exec(file) ?? []);
    const outputs = listFiles(root).filter((file) =>
      folders.some((folder) => file.startsWith(folder)),
    );
    return { ...found, files: new Set([...files, ...outputs].toSorted()) };
  }

  /** Emits the package afresh where that can be done, and otherwise refuses output that is stale. */
  async #refresh(
    member: WorkspaceMember,
    found: Package,
    sources: readonly string[],
    siblings: readonly string[],
  ): Promise<Emitted | undefined> {
    const session = this.#session;
    const { wasBuilt } = this.#tree;
    const isTrusted = wasBuilt || session.options.built;
    const emitted = isTrusted ? undefined : await this.#emit(member, found, siblings);
    if (emitted) return emitted;
    refuseUnbuilt(found, wasBuilt);
    const outputs = isTrusted ? [] : outputsOf(found, sources);
    if (outputs.length > 0) {
      refuseStale(found, await this.#tree.newerThan(member, outputs, sources));
    }
    return undefined;
  }

  async #emit(
    member: WorkspaceMember,
    { label }: Package,
    siblings: readonly string[],
  ): Promise<Emitted | undefined> {
    const session = this.#session;
    if (!fs.readdirSync(member.folder).some((name) => name.startsWith("tsconfig"))) {
      return undefined;
    }
    const { main, types, exports, bundled, bin } = member.manifest;
    const entry =
      exports === undefined && main === undefined && types === undefined ? "index.js" : undefined;
    const named = [
      main,
      types,
      entry,
      ...bundled,
      ...Object.values(bin),
      ...targetFiles(exports ?? null),
    ];
    const files = [
      ...new Set(named.flatMap((file) => (file === undefined ? [] : path.posix.normalize(file)))),
    ];
    session.progress(`Compiling ${label}`);
    const input = { member, label, named: files, project: this.#project(), siblings };
    const emitted = await session.compiler.run({ name: "emit", input }, session.timeout);
    if (emitted?.foreign.length) {
      session.warnings.add(
        `No tsconfig of ${member.manifest.name} makes ${listed(emitted.foreign)}, so what is in there is not compared. --build covers it.`,
      );
    }
    if (emitted?.uninstalled.length) {
      session.warnings.add(
        `${member.manifest.name} imports ${listed(emitted.uninstalled)}, which is not installed. Changes to types inferred from it cannot be seen.`,
      );
    }
    return emitted;
  }

  #project(): string {
    this.#projectFolder ??= this.#session.temporaryFolder();
    return this.#projectFolder;
  }
}

/** A package manager links a sibling, unless the range made it install another version of it. */
function isLinked(
  { folder, manifest }: WorkspaceMember,
  { manifest: { name, version } }: WorkspaceMember,
): boolean {
  const range =
    { ...manifest.devDependencies, ...manifest.peers, ...manifest.dependencies }[name] ?? "*";
  const isOtherVersion =
    semver.validRange(range) !== null &&
    !semver.satisfies(version, range, { includePrerelease: true });
  const isInstalledApart = findInstalled(name, folder)?.includes("/node_modules/");
  return name !== manifest.name && !(isOtherVersion && isInstalledApart);
}
