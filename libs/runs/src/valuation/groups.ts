import { type FaultList, suggestion } from '#errors';
import type { Policy } from '#policy';
import { findName } from '../names.js';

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

export function groupColumns(
  groupBy: readonly string[],
  labels: readonly string[],
  faults: FaultList,
): GroupColumn[] {
  const fields = Object.values(FIELDS);
  const known = [...Object.keys(FIELDS), ...labels];
  const places = groupBy.map((name) => findName(known, name));
  return groupBy.flatMap((name, i): GroupColumn[] => {
    const [path, place] = [`groupBy[${i}]`, places[i]];
    if (place >= 0 && places.indexOf(place) === i) {
      return [place < fields.length ? { name, field: fields[place] } : { name, label: known[place] }];
    }
    const cause =
      place < 0
        ? `results cannot be grouped by "${name}"${suggestion(name, known)}`
        : `"${name}" appears twice`;
    faults.add({ path, cause });
    return [];
  });
}

export function groupKey(columns: readonly GroupColumn[], policy: Policy): string {
  const labelOf = (label: string): string =>
    Object.hasOwn(policy.labels, label) ? policy.labels[label] : '';
  return JSON.stringify(
    columns.map((column) => ('field' in column ? policy[column.field] : labelOf(column.label))),
  );
}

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
