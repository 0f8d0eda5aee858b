// Places in a specification.
import { isRecord, type Path } from './schema.js';

export type Spec = Record<string, unknown>;

/** A fault's path, such as `hedges[0].years`. */
export const keysOf = (path = ''): string[] => path.split(/[.[\]]+/).filter(Boolean);

export const valueAt = (value: unknown, path: Path): unknown =>
  path.reduce<unknown>(
    (inside, key) =>
      typeof inside === 'object' && inside !== null && Object.hasOwn(inside, key)
        ? (inside as Spec)[key]
        : undefined,
    value,
  );

export const without = (record: Spec, key: string): Spec =>
  Object.fromEntries(Object.entries(record).filter(([other]) => other !== key));

/** A copy with a value at a path of keys. Undefined takes the last key out. */
export function withValue(record: unknown, [key, ...rest]: Path, value: unknown): Spec {
  const given = isRecord(record) ? record : {};
  if (rest.length === 0)
    return value === undefined ? without(given, String(key)) : { ...given, [key]: value };
  if (value === undefined && !isRecord(given[key])) return given;
  return { ...given, [key]: withValue(given[key], rest, value) };
}

/** Whatever the order of their keys. */
export function same(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  return Object.keys({ ...a, ...b }).every((key) => same(valueAt(a, [key]), valueAt(b, [key])));
}
