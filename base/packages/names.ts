export function isPackageName(name: string): boolean {
  return /^(?:@[\w~-][\w.~-]*\/)?[\w~][\w.~-]*$/.test(name);
}

/** The name that consumers import: `@types/scope__name` is imported as `@scope/name`. */
export function importName(packageName: string): string {
  if (!packageName.startsWith("@types/")) return packageName;
  return packageName.slice("@types/".length).replace(/^(.+?)__/, "@$1/");
}

export function typesPackageOf(packageName: string): string {
  return `@types/${packageName.replace(/^@(.+?)\//, "$1__")}`;
}

/** The package that a bare specifier names; nothing for a path, a URL or a `#` import. */
export function packageOf(specifier: string): string | undefined {
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  return isPackageName(name) ? name : undefined;
}

/** These names are not this project's on the public registry, so they are never fetched. */
export function isReserved(name: string): boolean {
  return name === "evenkeel" || name.startsWith("@evenkeel/");
}
