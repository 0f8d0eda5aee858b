// An in-force file whose rows take a run's own products.
import { findName } from '#errors';
import { POLICY_DEFAULTS, STANDARD_COLUMNS, termOf, type Term } from '#policy';
import type { BookProduct } from '#product';
import { FEE, type Fields } from '../fields.js';
import { keyOf, type Column, type TableShape } from '../table/header.js';
import type { Table } from '../table/table.js';
import { unitOf } from '../table/units.js';
import { requireColumn, warnOfLookalikes, type Contract, type Layout } from './layout.js';
import { ProductChoice } from './product-choice.js';
import { termReader, withAllocation, type AllocationColumn } from './product-terms.js';

const ALLOCATION_HEADER = /^allocation[\s_-]+(\S.*)$/is;
const STANDARD_KEYS = new Set(STANDARD_COLUMNS.map(keyOf));

const ownNames = (products: readonly BookProduct[]): string[] =>
  [...new Set(products.flatMap(({ columns = [] }) => columns.map(({ name }) => name)))].filter(
    (name) => !STANDARD_COLUMNS.includes(name),
  );

/** The shape of an in-force file, with the products' columns among its own. */
export function shapeWithProducts(shape: TableShape, products: readonly BookProduct[]): TableShape {
  const names = ownNames(products);
  const nameOfKey = new Map(names.map((name) => [keyOf(name), name]));
  return {
    ...shape,
    fields: [...shape.fields, ...names],
    accepts: (name) => ALLOCATION_HEADER.test(name) || (shape.accepts?.(name) ?? false),
    synonym(column, keys) {
      const [, stem = column.key, unit] = /^([^([]+)[([]([^([]+)[)\]]$/.exec(column.key) ?? [];
      const own = !unit || unitOf(unit) === 'plain' ? nameOfKey.get(stem) : undefined;
      return own ?? shape.synonym?.(column, keys);
    },
  };
}

/** The columns that only the products read, which a layout must not take for funds or labels. */
export function productColumns(table: Table, products: readonly BookProduct[]): Column[] {
  if (!products.some(({ columns }) => columns)) return [];
  const keys = new Set(ownNames(products).map(keyOf));
  return table.columns.filter(({ key, name }) => keys.has(key) || ALLOCATION_HEADER.test(name));
}

function allocationColumns(
  table: Table,
  products: readonly BookProduct[],
  layout: Layout,
): AllocationColumn[] {
  const declared = new Set(ownNames(products).map(keyOf));
  const funds = Object.keys(layout.checkedLater).flatMap((name) => /^fund_(.+)/s.exec(name)?.[1] ?? []);
  return productColumns(table, products)
    .filter(({ key }) => !declared.has(key))
    .map((column) => {
      const written = column.name.replace(ALLOCATION_HEADER, '$1');
      const fund = funds[findName(funds, written)] ?? written;
      const fee = table.column(keyOf(`fee_${fund}`));
      table.readAs.set(column, `allocation_${fund}`);
      return { fund, column, fee: (f: Fields) => f.rate(fee, FEE) };
    });
}

/** How the rows of one product are read. */
function rowReader(
  table: Table,
  layout: Layout,
  allocations: readonly AllocationColumn[],
  product: BookProduct,
) {
  const { columns: declared = [] } = product;
  const own = declared.map((each) => {
    const isImplied = layout.implied.includes(each.name);
    const column = isImplied ? undefined : table.column(keyOf(each.name));
    const usual = 'default' in each ? each.default : undefined;
    const isRequired = each.type !== 'months' && !each.endless && usual === undefined;
    return { ...each, column, isImplied, isRequired, usual, read: termReader(each, column) };
  });
  const needsStandard = own.some(({ isImplied }) => isImplied);
  const missing = new Set<string>();

  function contract(...[f, valuationDate]: Parameters<Layout['contract']>): Contract {
    const base = layout.contract(f, valuationDate, !needsStandard);
    const terms: Record<string, Term> = {};
    for (const { name, column, isImplied, isRequired, usual, read } of own) {
      if (isRequired && column) f.require(column);
      else if (isRequired && !isImplied && !missing.has(name)) {
        missing.add(name);
        requireColumn(table, name);
      }
      const term = isImplied ? termOf(base, name) : (read(f, base.termMonths) ?? usual);
      if (term !== undefined) terms[name] = term;
    }
    const { sex, ageMonths, termMonths, durationMonths, count } = base;
    const holdings = withAllocation(f, base.holdings, allocations);
    return { ...POLICY_DEFAULTS, sex, ageMonths, termMonths, durationMonths, count, holdings, terms };
  }
  return { own, needsStandard, contract };
}

const NOTHING = /^(?:none|level|0(?:[.,]0*)? ?%?|)$/i;

/** The columns of other products. A figure in one is often the sign of a row that took the wrong product. */
function unreadBy(reader: ReturnType<typeof rowReader> | undefined, columns: readonly Column[]): Column[] {
  const readsStandard = !reader || reader.needsStandard;
  return columns.filter(
    ({ key }) =>
      !(readsStandard && STANDARD_KEYS.has(key)) && !reader?.own.some(({ column }) => column?.key === key),
  );
}

export function withProducts(table: Table, layout: Layout, products: readonly BookProduct[]): Layout {
  const allocations = allocationColumns(table, products, layout);
  const readers = products.map(
    (product) => product.columns && rowReader(table, layout, allocations, product),
  );
  const own = readers.flatMap((reader) => reader?.own ?? []);
  const ownColumns = productColumns(table, products);
  const labels = layout.labels.filter(
    ({ index, key }) => !ownColumns.some((column) => column.index === index && column.key === key),
  );
  warnOfLookalikes(
    table,
    labels.filter(({ stated }) => !stated),
    ownNames(products),
  );
  const choice = new ProductChoice(table, labels, products);
  const terms = ownNames(products).map((name) => ({ name, column: table.column(keyOf(name)) }));
  const valued = table.columns.filter(
    (column) =>
      (STANDARD_KEYS.has(column.key) || terms.some((term) => term.column === column)) &&
      !choice.reads(column),
  );
  const unread = readers.map((reader) => unreadBy(reader, valued));
  const [figures, words] = [true, false].map(
    (wanted) => new Set(own.filter(({ type }) => (type === 'number') === wanted).map(({ column }) => column)),
  );
  // A code such as 1.5 is no evidence of the file's decimal mark.
  const isWord = (column?: Column): boolean =>
    words.has(column) && products.every(({ columns }) => columns) && !figures.has(column);
  return {
    ...layout,
    labels,
    terms,
    numbers: [...new Set([...layout.numbers, ...figures, ...allocations.map(({ column }) => column)])].filter(
      (column) => !isWord(column),
    ),
    checkedLater: {
      ...Object.fromEntries(allocations.map(({ fund, column }) => [`fund_${fund}`, column])),
      ...Object.fromEntries(own.flatMap(({ name, column }) => (column ? [[name, column]] : []))),
      ...layout.checkedLater,
    },
    contract(f, valuationDate) {
      const product = choice.of(f);
      if (product === undefined) return layout.contract(f, valuationDate, true);
      for (const column of unread[product])
        if (!NOTHING.test(f.text(column)))
          f.warn(
            column,
            `this has no effect, because the product ${products[product].name} does not read it`,
          );
      return { ...(readers[product] ?? layout).contract(f, valuationDate), product };
    },
    finish: () => choice.warnOfUnmatched(),
  };
}
