// Refuses versions that cannot work with Node, or with the project's other packages.

import { EvenkeelError } from "../../base/errors.js";
import type { Manifest } from "../../base/packages/manifest.js";
import { allows } from "../../base/packages/versions.js";

interface Versions {
  readonly old: { readonly manifest: Manifest };
  readonly new: { readonly manifest: Manifest };
}

/** `installed` has the project's other dependencies, by the names that it gives them. */
export function requireFit(
  steps: readonly Versions[],
  installed: ReadonlyMap<string, Manifest>,
): void {
  const moving = steps.map((step) => step.new.manifest);
  const after = new Map([...installed, ...moving.map((each) => [each.name, each] as const)]);
  for (const step of steps) {
    requireNeeds(step.new.manifest, after);
    for (const other of after.values()) requireWelcome(step, other, moving.includes(other));
  }
}

function requireNeeds(
  { name, version, node, peers }: Manifest,
  after: ReadonlyMap<string, Manifest>,
): void {
  if (node !== undefined && !allows(node, process.versions.node)) {
    throw new EvenkeelError(
      `${name} ${version} needs Node ${node}, and this is ${process.versions.node}. Upgrade Node first.`,
    );
  }
  for (const [peer, range] of Object.entries(peers)) {
    const found = after.get(peer)?.version;
    if (found !== undefined && !allows(range, found)) {
      throw new EvenkeelError(
        `${name} ${version} needs ${peer} ${range}, and the project has ${found}. Upgrade ${peer} first.`,
      );
    }
  }
}

function requireWelcome(step: Versions, other: Manifest, isMoving: boolean): void {
  const { name, version } = step.new.manifest;
  const range = other.peers[name];
  if (range === undefined || allows(range, version)) return;
  // A range that the old version left already is the project's own decision.
  if (!isMoving && !allows(range, step.old.manifest.version)) return;
  throw new EvenkeelError(
    `${other.name} ${other.version} needs ${name} ${range}, which leaves out ${version}. Upgrade ${other.name} first.`,
  );
}
