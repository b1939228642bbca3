// Writes proposals into a migration file, and keeps all that its author has put there.

import fs from "node:fs";
import path from "node:path";
import { stringify } from "yaml";
import { EvenkeelError } from "../../base/errors.js";
import { upwards } from "../../base/files/disk.js";
import { bytesOf, put } from "../../base/files/durable.js";
import { decode, encode } from "../../base/files/encoding.js";
import { relativePath } from "../../base/files/paths.js";
import { oneLine } from "../engine/edits/comments.js";
import { newlineOf } from "../engine/edits/style.js";
import { type Migration, loadMigration } from "../engine/migrations/load.js";
import { FORMAT } from "../engine/stored-format.js";
import type { Proposal } from "./proposals.js";

export type Head = Pick<Migration, "package" | "from" | "to">;

export type Drafted = Proposal & { readonly id: string };

export function withIds(
  proposals: readonly Proposal[],
  packageName: string,
  taken: readonly string[],
): Drafted[] {
  const ids = new Set(taken);
  return proposals.map((proposal) => {
    const words = proposal.subject
      .replace(`${packageName}/`, "")
      .replaceAll(/(?<=[a-z\d])(?=[A-Z])/g, "-")
      .toLowerCase()
      .match(/[a-z\d]+/g);
    const stem = words?.join("-") ?? "rule";
    let id = stem;
    for (let number = 2; ids.has(id); number += 1) id = `${stem}-${number}`;
    ids.add(id);
    return { ...proposal, id };
  });
}

/** Appends the rules to a file, or starts one with `head`. */
export function addRules(file: string, label: string, head: Head, rules: readonly Drafted[]): void {
  const bytes = bytesOf(file);
  const schema =
    "# yaml-language-server: $schema=" + relativePath(path.dirname(file), schemaNear(file));
  const { text, encoding } = decode(
    bytes ?? Buffer.from(`${schema}\n${stringify({ format: FORMAT, ...head })}rules:\n`),
  );
  const indent = /^rules:.*\r?\n(?:\s*(?:#.*)?\r?\n)*( *)-/m.exec(text)?.[1] ?? "  ";
  const lines = rules.flatMap(({ id, fields, review }) => [
    ...(review === undefined ? [] : [`# REVIEW: ${oneLine(review)}.`]),
    ...stringify([{ id, ...fields }], { lineWidth: 96 })
      .trimEnd()
      .split("\n"),
  ]);
  const newline = newlineOf(text);
  const start = text.replace(/^rules:\s*\[\s*\]/m, "rules:").trimEnd();
  put(file, encode([start, ...lines.map((line) => indent + line), ""].join(newline), encoding));
  try {
    loadMigration(file, label, true);
  } catch (error) {
    put(file, bytes);
    throw new EvenkeelError(
      `Cannot add rules to ${label}. Make "rules" its last key, with one "- " for each rule.`,
      { cause: error },
    );
  }
}

function schemaNear(file: string): string {
  const homes = upwards(path.dirname(file)).filter((folder) =>
    fs.existsSync(path.join(folder, "package.json")),
  );
  const home =
    homes.find((folder) => fs.existsSync(path.join(folder, "node_modules/evenkeel"))) ??
    homes[0] ??
    path.dirname(file);
  return path.join(home, "node_modules/evenkeel/schemas/migration.json");
}
