/** Backticks, at least `least` of them, that nothing in the content can close in Markdown. */
export function fenceFor(content: string, least: number): string {
  return "`".repeat(Math.max(least, ...(content.match(/`+/g) ?? []).map((run) => run.length + 1)));
}
