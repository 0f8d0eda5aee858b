import { findName, suggestion, type FaultList, type WithUnusable } from '#errors';

/** The named one of a file's curves or columns, or its only one. */
export function pickByName<Item extends { readonly name: string }>(
  items: readonly Item[],
  name: string | undefined,
  { fileName, noun, path, unusable = [] }: { fileName: string; noun: string; path: string } & WithUnusable,
  faults: FaultList,
): Item | undefined {
  const names = [...items, ...unusable].map((item) => item.name);
  const place = name !== undefined ? findName(names, name) : names.length === 1 ? 0 : -1;
  for (const fault of unusable[place - items.length]?.faults ?? []) faults.add({ file: fileName, ...fault });
  if (place >= 0) return items.at(place);
  const cause =
    name === undefined
      ? `is required, since ${fileName} has ${names.length} ${noun}s: ${names.join(', ')}`
      : `${fileName} has no ${noun} "${name}"${suggestion(name, names)}`;
  faults.add({ path, cause });
  return undefined;
}

export const noIndex = (name: string, indices: readonly string[]): string =>
  `the market has no index "${name}"${suggestion(name, indices)}`;
