import { findName, suggestion, type FaultList } from '#errors';
import { columnForSynonym, termOf, type Policy } from '#policy';
import type { PortfolioContent } from '../codec/policy-chunk.js';
import { listOf, show } from '../common/wording.js';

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
  /** Other spellings of the groups' values, each with its group's place. */
  readonly spellings?: readonly { readonly values: readonly string[]; readonly place: number }[];
}

type BookColumns = Pick<PortfolioContent, 'labels' | 'headers'>;

/** One of the book's labels, or one of our own columns by our name, the file's header or a common other one. */
export function findColumn(
  name: string,
  { labels, headers = {} }: BookColumns,
  path: string,
  faults: FaultList,
): GroupColumn | undefined {
  const [ours, fields] = [Object.keys(FIELDS), Object.values(FIELDS)];
  const known = [...ours, ...labels];
  const place = [
    findName(known, name),
    findName(
      ours.map((column) => headers[column] ?? column),
      name,
    ),
    ours.indexOf(columnForSynonym(name) ?? ''),
  ].find((found) => found >= 0);
  if (place !== undefined)
    return place < fields.length ? { name, field: fields[place] } : { name, label: known[place] };
  faults.add({ path, cause: `policies cannot be grouped by "${name}"${suggestion(name, known)}` });
  return undefined;
}

export function groupColumns(
  groupBy: readonly string[],
  book: BookColumns,
  faults: FaultList,
): GroupColumn[] {
  const seen = new Set<string>();
  return groupBy.flatMap((name, i) => {
    const column = findColumn(name, book, `groupBy[${i}]`, faults);
    if (!column) return [];
    const key = JSON.stringify({ ...column, name: undefined });
    if (seen.has(key)) faults.add({ path: `groupBy[${i}]`, cause: `"${name}" appears twice` });
    seen.add(key);
    return [column];
  });
}

/** Under a product of its own, a policy has only that product's columns, and not those of `standard`. */
export function labelOf(column: GroupColumn, policy: Policy): string {
  const termIn = (name: string): string => [termOf(policy, name) ?? ''].flat().join(' ');
  if ('label' in column) {
    if (Object.hasOwn(policy.labels, column.label)) return policy.labels[column.label];
    return policy.terms ? termIn(column.label) : '';
  }
  const { field } = column;
  if (!policy.terms || field === 'id' || field === 'sex') return policy[field];
  return termIn(Object.keys(FIELDS)[Object.values(FIELDS).indexOf(field)]);
}

export const groupKey = (columns: readonly GroupColumn[], policy: Policy): string =>
  JSON.stringify(columns.map((column) => labelOf(column, policy)));

/** What a value of a column is matched by. */
export type ValueKey = (column: GroupColumn, value: string) => string;

/** Values that match make one group, named as the book first spells them. Groups are sorted by code unit, which is the same in every locale. */
export function groupingOf(
  columns: readonly GroupColumn[],
  keys: Iterable<string>,
  valueKey: ValueKey,
  warnings: string[],
): Grouping {
  const written = Array.from(keys, (key) => JSON.parse(key) as string[]);
  const spellingsOf = columns.map(() => new Map<string, Set<string>>());
  const named = written.map((values) =>
    JSON.stringify(
      values.map((value, i) => {
        const key = valueKey(columns[i], value);
        const same = (spellingsOf[i].get(key) ?? new Set<string>()).add(value);
        spellingsOf[i].set(key, same);
        return [...same][0];
      }),
    ),
  );
  spellingsOf.forEach((byKey, i) => {
    const merged = [...byKey.values()].filter(({ size }) => size > 1);
    const some = merged.slice(0, 5).map((same) => listOf([...same].slice(0, 5).map(show), 'and'));
    if (some.length > 0)
      warnings.push(
        `In groupBy, these values of ${columns[i].name} count as one: ${some.join('; ')}${merged.length > 5 ? '; …' : ''}.`,
      );
  });
  const groups = Array.from(new Set(named), (key) => JSON.parse(key) as string[]).sort((a, b) => {
    const column = a.findIndex((value, i) => value !== b[i]);
    return a[column] < b[column] ? -1 : 1;
  });
  const places = new Map(groups.map((values, place) => [JSON.stringify(values), place]));
  const spellings = written.flatMap((values, i) =>
    JSON.stringify(values) === named[i] ? [] : [{ values, place: places.get(named[i]) as number }],
  );
  return { columns, groups, ...(spellings.length > 0 && { spellings }) };
}

/** Each policy's place in `groups`. */
export function assignGroups(
  { columns, groups, spellings = [] }: Grouping,
  policies: readonly Policy[],
): number[] {
  const places = new Map(groups.map((values, place) => [JSON.stringify(values), place]));
  for (const { values, place } of spellings) places.set(JSON.stringify(values), place);
  return policies.map((policy) => {
    const place = places.get(groupKey(columns, policy));
    if (place === undefined) throw new Error(`policy ${policy.id} is in none of the run's groups`);
    return place;
  });
}
