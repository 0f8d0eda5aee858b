// From a specification's `where` to the values that the book holds.
import { nameKey, nearMatch } from '#errors';
import { LIVING_TYPE_SYNONYMS, SEX_SYNONYMS, type Policy } from '#policy';
import { decodePolicies, type PortfolioContent } from '../codec/policy-chunk.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, Reading } from '../common/inputs.js';
import { listOf, show } from '../common/wording.js';
import { findColumn, labelOf, type GroupColumn, type ValueKey } from './groups.js';

/** How many of a column's values are kept, to suggest one for a misspelling. */
const MOST_SUGGESTED = 1000;

type Value = string | number | boolean;

/** A `where` as it is written, and its place in the specification. */
export interface Selector {
  readonly path: string;
  readonly where: Readonly<Record<string, Value | readonly Value[]>>;
}

/** `values` are spelt as in the book. */
export interface Condition {
  readonly column: GroupColumn;
  readonly values: readonly string[];
}

export const meetsAll = (conditions: readonly Condition[], policy: Policy): boolean =>
  conditions.every(({ column, values }) => values.includes(labelOf(column, policy)));

const SYNONYMS = new Map<string, ReadonlyMap<string, string>>([
  ['sex', new Map(Object.entries(SEX_SYNONYMS))],
  ['livingType', new Map(Object.entries(LIVING_TYPE_SYNONYMS))],
]);

const idOf = (column: GroupColumn): string => ('field' in column ? column.field : `label ${column.label}`);

/** 1.50 may stand for the 1.5 that a spreadsheet wrote, where nothing is spelt 1.50. */
const asNumber = (value: string): string =>
  /^-?[1-9]?\d*\.\d+$/.test(value) ? String(Number(value)) : value;

/** One column's values: those that the specification names, and those of the book that may match them. */
class ColumnValues {
  private readonly named = new Map<string, Set<string>>();
  private readonly held = new Map<string, Set<string>>();
  private readonly seen = new Set<string>();

  constructor(readonly column: GroupColumn) {}

  /** Gives the value in our own words, where the column is one of ours. */
  name(written: string): string {
    const value = SYNONYMS.get(idOf(this.column))?.get(nameKey(written)) ?? written;
    const key = nameKey(value);
    this.named.set(key, (this.named.get(key) ?? new Set<string>()).add(value));
    for (const each of [key, nameKey(asNumber(value))]) this.held.set(each, new Set());
    return value;
  }

  add(policy: Policy): void {
    const value = labelOf(this.column, policy);
    if (this.seen.has(value)) return;
    if (this.seen.size < MOST_SUGGESTED) this.seen.add(value);
    this.held.get(nameKey(value))?.add(value);
  }

  /** Two ids are two policies, and a specification that uses two of the book's spellings means two things. */
  collide(key: string): boolean {
    const held = [...(this.held.get(key) ?? [])];
    const distinct =
      idOf(this.column) === 'id' ? held : held.filter((value) => this.named.get(key)?.has(value));
    return distinct.length > 1;
  }

  matches(value: string, path: string, warnings: string[]): string[] {
    const key = nameKey(value);
    const [same, equal] = [key, nameKey(asNumber(value))].map((each) => [...(this.held.get(each) ?? [])]);
    const held = same.length > 0 ? same : equal;
    const matches = this.collide(key) ? held.filter((other) => other === value) : held;
    const listed = listOf(held.slice(0, 5).map(show), 'and');
    if (matches.length === 0) {
      const hint = nearMatch(value.slice(0, 100), this.seen);
      warnings.push(`${path}: no policy has ${show(value)}${hint}${hint.endsWith('?') ? '' : '.'}`);
    } else if (matches.length > 1) warnings.push(`${path}: ${show(value)} is taken to mean ${listed}.`);
    else if (held.length > (this.named.get(key)?.size ?? 0))
      warnings.push(`${path}: the book has ${listed}, and only ${show(value)} is taken.`);
    return matches;
  }
}

/** Each selector's conditions, and the rule by which other uses of the same columns must then match values. */
export async function resolveConditions(
  selectors: readonly Selector[],
  book: Reading<PortfolioContent>,
  catalogue: Pick<InputCatalogue, 'chunks'>,
  { faults, warnings }: Findings,
): Promise<{ conditions: Condition[][]; valueKey: ValueKey }> {
  const columns = new Map<string, ColumnValues>();
  const asked = selectors.map(({ path, where }) =>
    Object.entries(where).flatMap(([name, written]) => {
      const column = findColumn(name, book.content, path, faults);
      if (!column) return [];
      const own = columns.get(idOf(column)) ?? new ColumnValues(column);
      columns.set(idOf(column), own);
      const values = [written].flat().map((value) => own.name(String(value)));
      return [{ column, own, values, path: `${path}.${name}` }];
    }),
  );
  if (columns.size > 0)
    for await (const chunk of catalogue.chunks({ reading: book.id, first: 0, count: book.chunkCount }))
      for (const policy of decodePolicies(chunk)) for (const own of columns.values()) own.add(policy);

  return {
    conditions: asked.map((entries) =>
      entries.map(({ column, own, values, path }) => ({
        column,
        values: [...new Set(values.flatMap((value) => [value, ...own.matches(value, path, warnings)]))],
      })),
    ),
    valueKey(column, value) {
      const key = nameKey(value);
      return idOf(column) === 'id' || columns.get(idOf(column))?.collide(key) ? `=${value}` : `~${key}`;
    },
  };
}
