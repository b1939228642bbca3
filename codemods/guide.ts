import { fenceFor } from "../base/fence.js";
import { oneLine } from "./engine/edits/comments.js";
import { openProject } from "./engine/migrate.js";
import type { Migration } from "./engine/migrations/load.js";
import { type MigrationChoice, select } from "./engine/migrations/selection.js";
import type { MigrationRule } from "./engine/rules/rule.js";

/** Rules that are told together: one with a title, and those without that follow it. */
interface Section {
  readonly heading: string;
  readonly rules: MigrationRule[];
}

/** What {@link guide} takes. */
export interface GuideOptions extends MigrationChoice {
  /** The folder that paths start from. `process.cwd()` by default. */
  readonly cwd?: string | undefined;
  /** The version that readers come from. By default the guide has every migration up to `to`. */
  readonly from?: string | undefined;
}

/**
 * Tells the chosen migrations as a guide in Markdown. Runs none of their code, and changes nothing.
 *
 * @throws {@link EvenkeelError} if a migration cannot be found or read.
 */
export async function guide(options: GuideOptions): Promise<string> {
  const { tree, cwd } = await openProject(options);
  const { migrations } = await select({ ...options, from: options.from ?? "0.0.0" }, cwd, tree);
  return migrations.map((migration) => formatGuide(migration)).join("\n");
}

/** `exampleOf` gives a diff for the rules of one section. */
export function formatGuide(
  migration: Migration,
  exampleOf: (rules: readonly MigrationRule[]) => string | undefined = () => undefined,
): string {
  const { from, to, name, description, rules } = migration;
  const road = name === undefined ? "" : `, via ${span(name)}`;
  const blocks = [
    `# ${span(migration.package)} from ${prose(from)} to ${prose(to)}${road}`,
    description?.trim(),
    ...sectionsOf(rules).flatMap((section) => {
      const example = exampleOf(section.rules);
      return [
        `## ${section.heading}`,
        tableOf(section.rules, rules),
        example && fenced("diff", example),
      ];
    }),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function sectionsOf(rules: readonly MigrationRule[]): Section[] {
  const sections: Section[] = [];
  for (const rule of rules) {
    const open = rule.title === undefined ? sections.at(-1) : undefined;
    if (open) open.rules.push(rule);
    else sections.push({ heading: prose(rule.title ?? "Changes"), rules: [rule] });
  }
  return sections;
}

function tableOf(rules: readonly MigrationRule[], all: readonly MigrationRule[]): string {
  const row = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  const rows = rules.map((rule) => cellsOf(rule, all));
  return [["Before", "After", "Rule"], ["---", "---", "---"], ...rows].map(row).join("\n");
}

function cellsOf(rule: MigrationRule, all: readonly MigrationRule[]): string[] {
  const { id, summary, note, isManual } = rule;
  const spell = summary.isProse ? prose : span;
  const before = [spell(summary.before), ...clausesOf(rule, all).map(prose)].join(", ");
  const isRemoved = summary.after === "" && !isManual && !summary.isProse;
  const after = [
    isRemoved ? "Removed" : spell(summary.after),
    summary.review && `**Check:** ${prose(summary.review)}`,
    note &&
      `**${summary.after === "" && !isRemoved ? "By hand" : "Where reported"}:** ${prose(note)}`,
  ];
  return [before, after.filter(Boolean).join("<br>"), span(id)];
}

/** What tells the sites of a rule from those of another with the same old form. */
function clausesOf(
  { id, summary, except }: MigrationRule,
  all: readonly MigrationRule[],
): string[] {
  const hasFallback = all.some(
    (other) => other.except.includes(id) && other.summary.before === summary.before,
  );
  const found = hasFallback ? (summary.computed ?? []) : [];
  const conditions = [
    ...(summary.conditions ?? []),
    ...found.map((hole) => `a \`${hole}\` is at hand`),
  ];
  return [
    ...(conditions.length > 0 ? [`if ${conditions.join(" and ")}`] : []),
    ...(except.length > 0
      ? [`unless ${except.map((other) => `\`${other}\``).join(" or ")} applies`]
      : []),
  ];
}

/** A sentence as inert text. What it has in backticks stays code. */
function prose(sentence: string): string {
  // GitHub makes links, mentions and references of such words even when they are escaped.
  const word = (text: string): string =>
    /[@#]\w|:\/\/|www\./.test(text) ? span(text) : text.replaceAll(/[\\`*_[\]<>&~#$]/g, "\\$&");
  return oneLine(sentence)
    .split(/`([^`]+)`/)
    .map((piece, index) => (index % 2 === 1 ? span(piece) : piece.replaceAll(/\S+/g, word)))
    .join("");
}

function span(code: string): string {
  const content = oneLine(code);
  const ticks = fenceFor(content, 1);
  if (content === "") return "";
  return ticks.length > 1 ? `${ticks} ${content} ${ticks}` : ticks + content + ticks;
}

function fenced(language: string, content: string): string {
  const fence = fenceFor(content, 3);
  return `${fence}${language}\n${content}\n${fence}`;
}
