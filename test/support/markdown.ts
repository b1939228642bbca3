// Finds the faults of a Markdown page that a renderer hides.

import fs from "node:fs";
import path from "node:path";
import MarkdownIt from "markdown-it";

const markdown = new MarkdownIt({ html: true });
const tokensOf = (file: string) => markdown.parse(fs.readFileSync(file, "utf8"), {});

/** A renderer pads a short row, cuts a long one, and takes a table with a ragged head for prose. */
export function raggedRows(file: string): string[] {
  const lines = fs.readFileSync(file, "utf8").split("\n");
  const cellsIn = (line: string) =>
    line
      .trim()
      .replaceAll(/^\||(?<!\\)\|$/g, "")
      .split(/(?<!\\)\|/).length;
  return tokensOf(file).flatMap(({ type, map }) => {
    const rows = map ? lines.slice(...map) : [];
    const isRagged = (row: string) =>
      type === "table_open"
        ? cellsIn(row) !== cellsIn(rows[0])
        : type === "paragraph_open" && /^\s*\|/.test(row);
    return rows.filter(isRagged);
  });
}

/** The links to a file, a folder or a heading that is not there. Other sites are not asked. */
export function deadLinks(file: string): string[] {
  const links = tokensOf(file)
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet("href") ?? token.attrGet("src") ?? []);
  return links.filter((link) => !/^[a-z]+:/.test(link) && !leadsSomewhere(decodeURI(link), file));
}

function leadsSomewhere(link: string, from: string) {
  const [name, anchor] = link.split("#");
  const target = name === "" ? from : path.join(path.dirname(from), name);
  return fs.existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

/** As GitHub makes them: in lower case, without punctuation, and with a number on a repeat. */
function anchorsOf(file: string) {
  const slugs = tokensOf(file)
    .filter((_, index, all) => all[index - 1]?.type === "heading_open")
    .map(({ children }) => children!.map(({ content }) => content).join(""))
    .map((title) =>
      title
        .toLowerCase()
        .replaceAll(/[^\p{L}\p{N} _-]/gu, "")
        .replaceAll(" ", "-"),
    );
  return slugs.map((slug, index) => {
    const repeats = slugs.slice(0, index).filter((each) => each === slug).length;
    return repeats === 0 ? slug : `${slug}-${repeats}`;
  });
}
