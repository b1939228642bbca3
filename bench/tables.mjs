// A benchmark's results as a Markdown table, which it prints and then writes into the docs.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const ROOT = path.dirname(import.meta.dirname);
const PAGES = ["docs/measurements.md", "docs/actors/measurements.md"];

export class Table {
  #name;
  #columns;
  #lines = [];

  /** Its place in the docs is between `<!-- bench:NAME -->` and `<!-- /bench -->`. */
  constructor(name, columns) {
    this.#name = name;
    this.#columns = columns;
    this.#print("");
    this.row(...columns);
    this.row(...columns.map(() => "---"));
  }

  row(...cells) {
    if (cells.length !== this.#columns.length) {
      throw new Error(`${this.#name} has ${this.#columns.length} columns, not ${cells.length}.`);
    }
    this.#print(`| ${cells.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`);
  }

  /** A sentence below the rows, for a figure that sums them up. */
  note(sentence) {
    this.#print("");
    this.#print(sentence);
  }

  /** A run that was given arguments measures something else than the docs say, and only prints. */
  save() {
    if (process.argv.length > 2) return;
    for (const page of PAGES.map((name) => path.join(ROOT, name))) {
      const text = this.insertInto(fs.readFileSync(page, "utf8"));
      if (text === undefined) continue;
      fs.writeFileSync(page, text);
      execFileSync(process.execPath, [path.join(ROOT, "node_modules/oxfmt/bin/oxfmt"), page]);
      return;
    }
    throw new Error(`No page has the markers of ${this.#name}. Add them to ${PAGES.join(" or ")}.`);
  }

  /** The page with this table between its markers; nothing if it lacks them. */
  insertInto(page) {
    const markers = new RegExp(`(<!-- bench:${this.#name} -->)(?:(?!<!--)[^])*(<!-- /bench -->)`);
    if (!markers.test(page)) return undefined;
    return page.replace(markers, (_, open, close) => [open, ...this.#lines, "", close].join("\n"));
  }

  #print(line) {
    this.#lines.push(line);
    console.log(line);
  }
}

export const times = (value, base) => `${(value / base).toFixed(1)}×`;

/** A rate or a size, to three digits. */
export const rounded = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });

export const GROWTH_COLUMNS = ["Seconds", "MiB", "Time", "Memory"];

/** How time and memory grow from a small job to a large one. */
export function growthOf([small, large]) {
  return [
    `${small.seconds.toFixed(1)} → ${large.seconds.toFixed(1)}`,
    `${small.megabytes.toFixed(0)} → ${large.megabytes.toFixed(0)}`,
    times(large.seconds, small.seconds),
    times(large.megabytes, small.megabytes),
  ];
}
