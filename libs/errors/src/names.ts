// The one rule by which a user's name for a fund, index, column, label or code is matched.

/**
 * Drops what does not tell one name from another: letter case, Unicode forms, spaces, and joining or invisible marks.
 * What a code needs stays: 007 is not 7, 1-2 is not 12, and A- is not A.
 */
export const nameKey = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\p{Cf}|\.(?!\d)|^#/gu, '')
    .replace(/[\s_\p{Pd}]+/gu, (joint: string, at: number, text: string) => {
      const [before, after] = [text.charAt(at - 1), text.charAt(at + joint.length)];
      if (before && after) return /\d/.test(before) && /\d/.test(after) ? '-' : '';
      return /\p{Pd}/u.test(joint) ? '-' : '';
    });

const LOOSER_SPELLINGS = [(name: string): string => name.trim().toLowerCase(), nameKey];

/** The place of `name` among `names`, or −1. Where it could mean two of them, only a closer spelling decides. */
export function findName(names: readonly string[], name: string): number {
  if (names.includes(name)) return names.indexOf(name);
  for (const spelling of LOOSER_SPELLINGS) {
    const wanted = spelling(name);
    const matches = new Set(names.filter((other) => spelling(other) === wanted));
    if (matches.size > 0) return matches.size === 1 ? names.indexOf([...matches][0]) : -1;
  }
  return -1;
}

/** The name as `names` spells it, or as it is if it matches none. */
export const spelledAs = (names: readonly string[], name: string): string =>
  names[findName(names, name)] ?? name;

/** The keys as `names` spells them. One that matches none, or a name that is taken, stays for the caller to refuse. */
export function keysSpelledAs<Value>(
  names: readonly string[],
  record: Readonly<Record<string, Value>>,
): Record<string, Value> {
  const taken = new Set(Object.keys(record));
  return Object.fromEntries(
    Object.entries(record).map(([key, value]) => {
      const name = spelledAs(names, key);
      if (taken.has(name)) return [key, value];
      taken.add(name);
      return [name, value];
    }),
  );
}
