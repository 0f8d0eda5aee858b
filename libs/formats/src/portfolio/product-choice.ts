// Which of a run's products a row takes.
import { findName, spelledAs, nearMatch, suggestion } from '#errors';
import { columnForSynonym, LIVING_TYPE_SYNONYMS, POLICY_DEFAULTS, SEX_SYNONYMS } from '#policy';
import type { BookProduct } from '#product';
import type { Fields } from '../fields.js';
import { keyOf, type Column } from '../table/header.js';
import type { Table } from '../table/table.js';
import { quoted } from '../warnings.js';

type Words = Readonly<Record<string, string>>;

/** In our own columns of words: the other spellings, and what an empty cell stands for. */
const OUR_WORDS = new Map<string, Words>([
  ['sex', SEX_SYNONYMS],
  ['livingtype', { ...LIVING_TYPE_SYNONYMS, '': POLICY_DEFAULTS.livingType }],
  ['livingrule', { '': POLICY_DEFAULTS.livingRule }],
  ['deathrule', { '': POLICY_DEFAULTS.deathRule }],
]);

interface Condition {
  readonly path: string;
  readonly column: Column;
  readonly values: readonly string[];
  /** The place among `values` of each text that the column has held, or −1. */
  readonly places: Map<string, number>;
  placeOf(text: string): number;
}

function conditionsOf(
  table: Table,
  labels: readonly Column[],
  products: readonly BookProduct[],
  i: number,
): Condition[] {
  const { where = {}, columns } = products[i];
  const all = [...labels, ...table.columns];
  return Object.entries(where).flatMap(([name, values]) => {
    const path = `products[${i}].where`;
    const place = [
      findName(
        all.map(({ header }) => header),
        name,
      ),
      findName(
        all.map((column) => column.name),
        name,
      ),
      all.findIndex(({ key }) => key === keyOf(columnForSynonym(name) ?? name)),
    ].find((found) => found >= 0);
    if (place === undefined) {
      const headers = [...new Set(all.map(({ header }) => header))];
      table.faults.add({ path, cause: `there is no column ${quoted(name)}${suggestion(name, headers)}` });
      return [];
    }
    const column = all[place];
    const own = columns?.find((each) => keyOf(each.name) === column.key);
    const usual: Words =
      own && 'default' in own && own.default !== undefined ? { '': String(own.default) } : {};
    const words = new Map(Object.entries({ ...OUR_WORDS.get(column.key), ...usual }));
    const spelled = (text: string): string => words.get(keyOf(text)) ?? text;
    const listed = values.map(spelled);
    // Two entries may list two spellings of a value, and then mean two things.
    const everyListed = products
      .flatMap((product) => Object.entries(product.where ?? {}))
      .flatMap(([other, its]) => (keyOf(other) === keyOf(name) ? its.map(spelled) : []));
    const placeOf = (text: string): number => listed.indexOf(spelledAs(everyListed, spelled(text)));
    return [{ path, column, values, places: new Map(), placeOf }];
  });
}

export class ProductChoice {
  private readonly conditions: Condition[][];
  private readonly taken = new Set<number>();

  constructor(
    private readonly table: Table,
    labels: readonly Column[],
    private readonly products: readonly BookProduct[],
  ) {
    this.conditions = products.map((_, i) => conditionsOf(table, labels, products, i));
  }

  /** The place of the first product whose `where` the row meets. If there is none, that is a fault. */
  of(f: Fields): number | undefined {
    const met = this.conditions.map(
      (conditions) => conditions.filter((each) => !meets(each, f)).length === 0,
    );
    const place = met.indexOf(true);
    if (place >= 0) return this.taken.add(place) && place;
    const columns = [...new Map(this.conditions.flat().map(({ column }) => [column.index, column])).values()];
    const cells = columns.map((column) => `${column.header} ${f.shown(column)}`).join(' and ');
    return f.fault(
      columns[0],
      `no entry of products takes a row with ${cells}; end the list with one that has no where`,
    );
  }

  reads({ index }: Column): boolean {
    return this.conditions.flat().some(({ column }) => column.index === index);
  }

  /** A misspelt code would otherwise send its rows to a later product without a word. */
  warnOfUnmatched(): void {
    const { warnings } = this.table;
    for (const [i, conditions] of this.conditions.entries()) {
      for (const { path, column, values, places } of conditions) {
        const found = new Set(places.values());
        for (const value of values.filter((_, place) => !found.has(place)))
          warnings.add({
            column: column.header,
            cause: `no row has ${quoted(value)}, which ${path} lists${nearMatch(value, [...places.keys()].slice(0, 1000))}`,
          });
      }
      if (!this.taken.has(i))
        warnings.add({ cause: `no row takes products[${i}], ${this.products[i].name}` });
    }
  }
}

const MOST_REMEMBERED = 10_000;

function meets(condition: Condition, f: Fields): boolean {
  const { places, column } = condition;
  const text = f.text(column);
  const place = places.get(text) ?? condition.placeOf(text);
  if (place >= 0 || places.size < MOST_REMEMBERED) places.set(text, place);
  return place >= 0;
}
