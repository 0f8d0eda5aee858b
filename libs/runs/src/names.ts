const fold = (name: string): string => name.trim().toLowerCase();

/** The place of `name` among `names`, or −1. Letter case counts only where it tells two of them apart. */
export function findName(names: readonly string[], name: string): number {
  const exact = names.indexOf(name);
  return exact >= 0 ? exact : names.findIndex((other) => fold(other) === fold(name));
}
