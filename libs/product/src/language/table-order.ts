import { InputError, nameKey } from '#errors';

/** The headers of a table's file. `value` is that of its one column of values, if it has only one. */
export interface TableHeaders {
  readonly keys: readonly string[];
  readonly value?: string;
}

const unitOf = (key: string): string | undefined =>
  /month/.test(key) ? 'months' : /year|^age$/.test(key) ? 'years' : undefined;

/** An argument that is a formula may convert its own unit. */
const areOtherUnits = (header: string, argument: string): boolean =>
  !/[*/]/.test(argument) &&
  new Set([unitOf(header) ?? unitOf(argument), unitOf(argument) ?? unitOf(header)]).size > 1;

/** A table's columns are paired with a formula's arguments by position. This refuses headers that say otherwise. */
export function checkTableOrder(
  productText: string,
  table: string,
  file: string,
  { keys, value }: TableHeaders,
): void {
  const calls = [...productText.matchAll(/\b(\w+)\(([^()]*)\)/g)]
    .filter(([, name]) => name === table)
    .map(([call, , list]) => ({ call, names: list.split(',').map(nameKey) }));
  const headers = [...keys, ...(value === undefined ? [] : [value])];
  headers.forEach((header, place) => {
    const key = nameKey(header);
    const elsewhere = calls.find(({ names }) => names.includes(key));
    const crossed = elsewhere && !calls.some(({ names }) => names[place] === key);
    const isValue = key === nameKey(table) && value !== undefined && place < keys.length;
    const clash = place < keys.length && calls.find(({ names }) => areOtherUnits(key, names.at(place) ?? ''));
    if (clash)
      throw new InputError({
        file,
        column: header,
        cause: `this is not in the unit of time of ${clash.call}; convert its keys`,
      });
    if (crossed || isValue)
      throw new InputError({
        file,
        column: header,
        cause: `this is column ${place + 1}, but the keys must come in the order of ${(elsewhere ?? calls.at(0))?.call ?? 'the formula'}, and then the value`,
      });
  });
}
