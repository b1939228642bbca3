/** Names in a sentence, of which only the first few are spelled out. */
export function listed(names: readonly string[], most: number = 4): string {
  const quoted = names.map((name) => `\`${name}\``);
  if (quoted.length > most + 1) {
    return `${quoted.slice(0, most).join(", ")} and ${quoted.length - most} more`;
  }
  return quoted.length > 1
    ? `${quoted.slice(0, -1).join(", ")} and ${quoted.at(-1)}`
    : quoted.join("");
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** A function that works out its answer to each key once. */
export function remembered<T, Key = string>(answer: (key: Key) => T): (key: Key) => T {
  const answers = new Map<Key, { value: T }>();
  return (key) => {
    let known = answers.get(key);
    if (!known) answers.set(key, (known = { value: answer(key) }));
    return known.value;
  };
}
