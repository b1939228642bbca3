import fs from "node:fs";
import path from "node:path";

/** Reads the cases of each `.txt` file in a fixture folder. Its README gives the format. */
export function readCases(folder) {
  const directory = path.join(import.meta.dirname, "../../fixtures", folder);
  const files = fs.readdirSync(directory).filter((name) => name.endsWith(".txt"));
  return files.flatMap((name) => {
    const [, ...blocks] = fs.readFileSync(path.join(directory, name), "utf8").split(/^=== /m);
    return blocks.map(readCase);
  });
}

function readCase(block) {
  const [head, ...sections] = block.split(/^--- /m);
  const [id, verdict, symbol, flag] = head.split("\n")[0].split(" ");
  const files = sections.map((section) => {
    const [name, ...lines] = section.split("\n");
    return [name.trim(), `${lines.join("\n").trimEnd()}\n`];
  });
  const under = (prefix) =>
    Object.fromEntries(
      files
        .filter(([name]) => name.startsWith(prefix))
        .map(([name, text]) => [name.slice(prefix.length), text]),
    );
  const [file, code] = files.find(([name]) => /^use\.c?ts$/.test(name)) ?? [];
  return {
    id,
    verdict,
    isOneCause: flag === "one",
    symbol,
    before: under("old/"),
    after: under("new/"),
    consumer: file ? { file, code } : undefined,
  };
}
