import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterEach, describe, expect, test, vi } from "vitest";
import { undo } from "../../../codemods/index.js";
import { evenkeel } from "../../support/cli.js";
import { type Files, ROOT, temporaryFolder, writeFiles } from "../../support/files.js";
import { projectWith } from "../../support/projects.js";
import { commit, contentsOf, git } from "../../support/repository.js";

const OLD = 'import { open } from "lib";\nopen("é");\n';
const NEW = 'import { connect } from "lib";\nconnect("é");\n';
const THREE = { "src/a.ts": OLD, "src/b.ts": OLD, "src/c.ts": OLD };

function project(files: Files = THREE, to = "connect") {
  const rule = `  - { id: connect, rename: open, to: ${to} }\n`;
  const made = projectWith("export declare function open(name: string): void;", rule, files);
  const place = (name: string) => path.join(made.cwd, name);
  return { ...made, place, sources: () => contentsOf(place("src")) };
}

function inGit(cwd: string) {
  git(cwd, "init", "--quiet");
  commit(cwd, { ".gitignore": "node_modules\ngenerated\n" });
}

/** Calls `action` just before a file is put in its place. */
function beforeWriting(name: string, action: () => void) {
  const rename = fs.renameSync;
  vi.spyOn(fs, "renameSync").mockImplementation((from, to) => {
    if (String(to).endsWith(name)) action();
    rename(from, to);
  });
}

afterEach(() => void vi.restoreAllMocks());

describe("nothing is lost", () => {
  test("when the process is killed while it writes: the next run offers the way back", async () => {
    const { cwd, rules, run, read, sources } = project();
    const original = sources();
    const killer = `import fs from "node:fs";
      const rename = fs.renameSync;
      fs.renameSync = (from, to) =>
        to.endsWith("b.ts") ? process.kill(process.pid, "SIGKILL") : rename(from, to);`;
    const hook = pathToFileURL(path.join(temporaryFolder({ "kill.mjs": killer }), "kill.mjs"));
    const env = { NODE_OPTIONS: `--import=${hook.href}` };
    expect((await evenkeel(cwd, ["migrate", "--rules", rules], env)).status).toBeNull();
    expect(Object.keys(THREE).map(read)).toEqual([NEW, OLD, OLD]);
    await expect(run()).rejects.toThrow(/cut short.*migrate --undo/);
    expect((await undo({ cwd })).restored).toEqual(["src/a.ts"]);
    expect(sources()).toEqual(original);
    expect((await run()).changed).toHaveLength(3);
  });

  test("when the disk fills up half-way through a file", async () => {
    const { run, sources } = project();
    const original = sources();
    const write = fs.writeFileSync;
    let room = 1;
    vi.spyOn(fs, "writeFileSync").mockImplementation((file, data) => {
      const isSource = Buffer.isBuffer(data) && data.toString() === NEW;
      if (!isSource || room-- > 0) return write(file, data);
      write(file, NEW.slice(0, 10));
      throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
    });
    await expect(run()).rejects.toThrow(/could not be written.*Nothing was changed/);
    expect(sources()).toEqual(original);
    vi.restoreAllMocks();
    expect((await run()).changed).toHaveLength(3);
  });

  test("when putting the others back fails too", async () => {
    const { cwd, run, sources } = project();
    const original = sources();
    let room = 1;
    beforeWriting(".ts", () => {
      if (room-- <= 0) throw new Error("the disk is gone");
    });
    await expect(run()).rejects.toThrow(/failed too.*migrate --undo/);
    vi.restoreAllMocks();
    await undo({ cwd });
    expect(sources()).toEqual(original);
  });

  test.each(["the edits are computed", "others are written"])(
    "when a file is edited while %s",
    async (moment) => {
      const { cwd, run, read } = project();
      const edit = () => writeFiles(cwd, { "src/c.ts": "// mine\n" });
      if (moment === "others are written") beforeWriting("a.ts", edit);
      const onProgress = (step: string) => {
        if (moment === "the edits are computed" && step.startsWith("Editing")) edit();
      };
      await expect(run({ onProgress })).rejects.toThrow("src/c.ts changed during the run");
      expect(Object.keys(THREE).map(read)).toEqual([OLD, OLD, "// mine\n"]);
    },
  );

  test("by undo, which refuses a file that was edited since, and takes the record back", async () => {
    const { cwd, run, read, place } = project();
    await run();
    writeFiles(cwd, { "src/b.ts": "// mine\n" });
    await expect(undo({ cwd })).rejects.toThrow("`src/b.ts` changed after the run");
    expect(read("src/a.ts")).toBe(NEW);
    writeFiles(cwd, { "src/b.ts": NEW });
    await undo({ cwd });
    expect(Object.keys(THREE).map(read)).toEqual([OLD, OLD, OLD]);
    expect(fs.existsSync(place(".evenkeel/applied.json"))).toBe(false);
    await expect(undo({ cwd })).rejects.toThrow("no run to undo");
  });
});

describe("a file keeps", () => {
  const encodings = {
    "UTF-16 LE": (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le"),
    "UTF-16 BE": (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
    "UTF-16 without a mark": (text: string) => Buffer.from(text, "utf16le"),
    "Latin-1": (text: string) => Buffer.from(text, "latin1"),
  };

  test.each(Object.entries(encodings))("its encoding: %s", async (_name, encode) => {
    const { run, place } = project({ "src/a.ts": encode(OLD) });
    await run();
    expect(fs.readFileSync(place("src/a.ts"))).toEqual(encode(NEW));
  });

  test("its bytes, and is named, if its encoding lacks a character of the edit", async () => {
    const { run, place } = project({ "src/a.ts": Buffer.from(OLD, "latin1") }, "λ");
    expect((await run()).skipped).toMatchObject([
      { file: "src/a.ts", reason: expect.stringContaining("encoding") },
    ]);
    expect(fs.readFileSync(place("src/a.ts"), "latin1")).toBe(OLD);
  });

  test("its bytes, and is named, if it does not parse", async () => {
    const { run, read } = project({ "src/a.ts": `${OLD}if (`, "src/b.ts": OLD });
    const { skipped } = await run();
    expect(skipped).toEqual([{ file: "src/a.ts", reason: expect.stringContaining("line 3") }]);
    expect([read("src/a.ts"), read("src/b.ts")]).toEqual([`${OLD}if (`, NEW]);
  });

  test("its mode, also through an undo", async () => {
    const { cwd, run, place } = project();
    const mode = () => fs.statSync(place("src/a.ts")).mode & 0o777;
    fs.chmodSync(place("src/a.ts"), 0o751);
    await run();
    expect(mode()).toBe(0o751);
    await undo({ cwd });
    expect(mode()).toBe(0o751);
  });
});

describe("nothing is written", () => {
  test("through a link that leads out of the project", async () => {
    const outside = temporaryFolder({ "a.ts": OLD });
    const { run, place } = project();
    fs.symlinkSync(path.join(outside, "a.ts"), place("src/linked.ts"));
    fs.symlinkSync(outside, place("src/folder"));
    fs.symlinkSync("a.ts", place("src/alias.ts"));
    const { changed, skipped } = await run();
    expect(changed.map(({ file }) => file)).toEqual(Object.keys(THREE));
    expect(skipped.map(({ file }) => file)).toEqual(["src/linked.ts"]);
    expect(fs.readFileSync(path.join(outside, "a.ts"), "utf8")).toBe(OLD);
    await expect(run({ paths: ["src/folder"] })).rejects.toThrow("outside the project");
  });

  test.each(["with", "without"])("in ignored files, %s a repository", async (how) => {
    const { cwd, run } = project({
      ".gitignore": "generated\n",
      "generated/a.ts": OLD,
      "a.ts": OLD,
    });
    if (how === "with") inGit(cwd);
    expect((await run()).changed).toEqual([{ file: "a.ts", rules: ["connect"] }]);
  });

  test("over uncommitted changes, unless it is forced; git sees the record and no journal", async () => {
    const { cwd, run } = project({ "a.ts": OLD });
    inGit(cwd);
    writeFiles(cwd, { "a.ts": `${OLD}// mine\n` });
    await expect(run()).rejects.toThrow(/uncommitted changes, in `a\.ts`.*--force/);
    await run({ force: true });
    expect(git(cwd, "status", "--porcelain", "--untracked-files=all")).toBe(
      " M a.ts\n?? .evenkeel/applied.json\n",
    );
  });

  test("by a dry run, whose output git applies", async () => {
    const odd = (text: string) => `\uFEFF${text.trimEnd().replaceAll("\n", "\r\n")}`;
    const { cwd, rules, read } = project({ "src/a.ts": OLD, "src/naïve one.ts": odd(OLD) });
    inGit(cwd);
    const { status, stdout } = await evenkeel(cwd, ["migrate", "--rules", rules, "--dry-run"]);
    expect([status, git(cwd, "status", "--porcelain")]).toEqual([0, ""]);
    execFileSync("git", ["apply"], { cwd, input: stdout, stdio: "pipe" });
    expect([read("src/a.ts"), read("src/naïve one.ts")]).toEqual([NEW, odd(NEW)]);
  });
});

describe("the state that a run of format 1 stored", () => {
  function stored() {
    const made = project({});
    const from = path.join(ROOT, "fixtures/stored/migrated-1");
    fs.cpSync(path.join(from, "src"), made.place("src"), { recursive: true });
    fs.cpSync(path.join(from, "state"), made.place(".evenkeel"), { recursive: true });
    return made;
  }

  test("keeps its rules from running again, and undoes its run", async () => {
    const { cwd, run, read } = stored();
    expect((await run({ paths: ["src"] })).migrations).toMatchObject([{ alreadyRun: ["connect"] }]);
    await undo({ cwd });
    expect(read("src/a.ts")).toBe(OLD);
  });

  test("is refused in a later format, with the remedy", async () => {
    const { cwd, run } = stored();
    writeFiles(cwd, { ".evenkeel/applied.json": '{ "format": 2 }' });
    await expect(run()).rejects.toThrow("needs a newer evenkeel");
    writeFiles(cwd, { ".evenkeel/journal/last/journal.json": '{ "format": 2 }' });
    await expect(undo({ cwd })).rejects.toThrow("needs a newer evenkeel");
  });
});
