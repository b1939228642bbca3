import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { listFiles } from "../../base/files/disk.js";
import { Table } from "../../bench/tables.mjs";
import { ROOT, temporaryFolder } from "../support/files.js";
import { deadLinks, raggedRows } from "../support/markdown.js";

const read = (name: string) => fs.readFileSync(path.join(ROOT, name), "utf8");
const below = (folder: string) =>
  listFiles(path.join(ROOT, folder)).map((name) => `${folder}/${name}`);
const PAGES = [...fs.readdirSync(ROOT), ...below("docs"), "fixtures/README.md"].filter((name) =>
  name.endsWith(".md"),
);

const pageWith = (text: string) =>
  path.join(
    temporaryFolder({ "page.md": text, "other.md": "# A `b`, c\n## D\n## D\n" }),
    "page.md",
  );

test.for(PAGES)("%s has no ragged table and no dead link", (page) => {
  expect(raggedRows(path.join(ROOT, page))).toEqual([]);
  expect(deadLinks(path.join(ROOT, page))).toEqual([]);
});

test.for([
  ["a short row", "| a | b |\n| - | - |\n| 1 |\n", ["| 1 |"]],
  ["a long row", "| a | b |\n| - | - |\n| `1 | 2` | 3 |\n", ["| `1 | 2` | 3 |"]],
  ["a line of a log", "| a | b |\n| - | - |\nload: 2\n", ["load: 2"]],
  ["a short head", "| a |\n| - | - |\n", ["| a |", "| - | - |"]],
  ["nothing in an escaped bar", "| a | b |\n| - | - |\n| `1 \\| 2` | 3 |\n", []],
  ["nothing in code", "```\n| a | b |\n| - | - |\n| 1 |\n```\n", []],
] as const)("the check of tables finds %s", ([, text, rows]) => {
  expect(raggedRows(pageWith(text))).toEqual(rows);
});

test("the check of links finds a missing file and a missing heading", () => {
  const dead = ["gone.md", "other.md#gone", "other.md#d-2", "#gone"];
  const alive = ["other.md", "other.md#a-b-c", "other.md#d-1", "#top", ".", "https://example.com"];
  const links = [...dead, ...alive].map((link) => `[text](${link})`);
  expect(deadLinks(pageWith(`# Top\n\n${links.join(" ")} \`[code](gone.md)\``))).toEqual(dead);
});

test("the README lists each page, and installs the tarball that `npm pack` makes", () => {
  const linked = read("README.md") + read("docs/actors/releases.md");
  const isLinked = (page: string) =>
    linked.includes(`(${page})`) || linked.includes(`(${path.basename(page)})`);
  expect(below("docs").filter((page) => !isLinked(page))).toEqual([]);

  const { version } = JSON.parse(read("package.json"));
  const tarballs = PAGES.flatMap((page) => read(page).match(/evenkeel-[\d.]+tgz/g) ?? []);
  expect(new Set(tarballs)).toEqual(new Set([`evenkeel-${version}.tgz`]));
});

test("a benchmark's table replaces what stands between its own markers, and nothing else", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const between = (name: string, text: string) =>
    `<!-- bench:${name} -->\n${text}\n<!-- /bench -->\n`;
  const table = new Table("check", ["a", "b"]);
  table.row("$&", "x|y");
  expect(() => table.row("a line of a log")).toThrow("has 2 columns, not 1");
  expect(table.insertInto(between("check", "old") + between("check-growth", "kept"))).toBe(
    between("check", "\n| a | b |\n| --- | --- |\n| $& | x\\|y |\n") +
      between("check-growth", "kept"),
  );
  expect(table.insertInto(between("check-growth", "kept"))).toBeUndefined();
});

test("each table of the measurements is one that a benchmark writes", () => {
  const scripts = below("bench").map(read).join("");
  const written = [...scripts.matchAll(/new Table\("([\w-]+)"/g)].map(([, name]) => name);
  const pages = read("docs/measurements.md") + read("docs/actors/measurements.md");
  const marked = [...pages.matchAll(/<!-- bench:([\w-]+) -->\n\n\|/g)].map(([, name]) => name);
  expect(marked.toSorted()).toEqual(written.toSorted());
  expect(pages.match(/^\| -{3}/gm)).toHaveLength(written.length);
});
