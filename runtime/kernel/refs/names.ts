/**
 * What a parent knows a child by: its name, or the number of a child that was given none. Most such
 * children are never asked their name, and a number is cheaper to make, keep and look up.
 */
export type Key = string | number;

/** A number stands for `$a` to `$z`, then `$aa`, and so on. */
export function nameOf(key: Key): string {
  return typeof key === "string" ? key : `$${letters(key)}`;
}

export function keyOf(name: string): Key {
  if (!/^\$[a-z]{1,11}$/.test(name)) return name;
  let count = 0;
  for (let index = 1; index < name.length; index++) {
    count = count * 26 + name.charCodeAt(index) - 96;
  }
  return count - 1;
}

function letters(count: number): string {
  const last = String.fromCharCode(97 + (count % 26));
  return count < 26 ? last : letters(Math.floor(count / 26) - 1) + last;
}
