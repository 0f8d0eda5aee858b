import { type FaultList, suggestion } from '#errors';
import type { Policy } from '#policy';
import { findName } from '../common/names.js';

export const MOST_GROUPS = 1000;
/** A group's standard error needs its total in every scenario, and all are held until the last shard is in. */
export const MOST_GROUP_SCENARIOS = 10_000_000;

const FIELDS = {
  sex: 'sex',
  living_type: 'livingType',
  living_rule: 'livingRule',
  death_rule: 'deathRule',
  policy_id: 'id',
} as const satisfies Record<string, keyof Policy>;

/** `name` is as the specification wrote it. */
export type GroupColumn = { readonly name: string } & (
  { readonly field: (typeof FIELDS)[keyof typeof FIELDS] } | { readonly label: string }
);

export interface Grouping {
  readonly columns: readonly GroupColumn[];
  /** Each group's value in each column. */
  readonly groups: readonly (readonly string[])[];
}

/** One of the book's labels, or of our own columns, in any letter case. */
export function findColumn(
  name: string,
  labels: readonly string[],
  path: string,
  faults: FaultList,
): GroupColumn | undefined {
  const fields = Object.values(FIELDS);
  const known = [...Object.keys(FIELDS), ...labels];
  const place = findName(known, name);
  if (place >= 0)
    return place < fields.length ? { name, field: fields[place] } : { name, label: known[place] };
  faults.add({ path, cause: `policies cannot be grouped by "${name}"${suggestion(name, known)}` });
  return undefined;
}

export function groupColumns(
  groupBy: readonly string[],
  labels: readonly string[],
  faults: FaultList,
): GroupColumn[] {
  const seen = new Set<string>();
  return groupBy.flatMap((name, i) => {
    const column = findColumn(name, labels, `groupBy[${i}]`, faults);
    if (!column) return [];
    const key = JSON.stringify({ ...column, name: undefined });
    if (seen.has(key)) faults.add({ path: `groupBy[${i}]`, cause: `"${name}" appears twice` });
    seen.add(key);
    return [column];
  });
}

export function labelOf(column: GroupColumn, policy: Policy): string {
  if ('field' in column) return policy[column.field];
  return Object.hasOwn(policy.labels, column.label) ? policy.labels[column.label] : '';
}

export const groupKey = (columns: readonly GroupColumn[], policy: Policy): string =>
  JSON.stringify(columns.map((column) => labelOf(column, policy)));

/** Sorts by code unit, which is the same in every locale. */
export function groupingOf(columns: readonly GroupColumn[], keys: Iterable<string>): Grouping {
  const groups = Array.from(keys, (key) => JSON.parse(key) as string[]).sort((a, b) => {
    const column = a.findIndex((value, i) => value !== b[i]);
    return a[column] < b[column] ? -1 : 1;
  });
  return { columns, groups };
}

/** Each policy's place in `groups`. */
export function assignGroups({ columns, groups }: Grouping, policies: readonly Policy[]): number[] {
  const places = new Map(groups.map((values, place) => [JSON.stringify(values), place]));
  return policies.map((policy) => {
    const place = places.get(groupKey(columns, policy));
    if (place === undefined) throw new Error(`policy ${policy.id} is in none of the run's groups`);
    return place;
  });
}
