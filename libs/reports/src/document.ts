// What a report says, apart from how it is drawn. The workbook and the page are both made from this.

/** `rate` is a percentage to two places, `price` one to three, and `code` a hash or an id. */
export type Format =
  'text' | 'code' | 'money' | 'count' | 'decimal' | 'factor' | 'percent' | 'rate' | 'price';

/** Text is always shown as text, whatever its column's format. */
export type Cell = string | number | null | { readonly value: number | null; readonly format: Format };

export interface Row {
  readonly cells: readonly Cell[];
  readonly strong?: boolean;
  readonly indent?: number;
}

export interface Table {
  readonly type: 'table';
  readonly title?: string;
  readonly columns: readonly (readonly [header: string, format: Format])[];
  readonly rows: readonly Row[];
  readonly note?: string;
}

export interface Bar {
  readonly label: string;
  readonly from: number;
  readonly to: number;
  readonly tone: 'total' | 'adverse' | 'favourable' | 'plain';
}

/** Of amounts of money. Only the page draws charts; their figures are always in a table too. */
export type Chart = { readonly title: string } & (
  | { readonly type: 'bars'; readonly bars: readonly Bar[] }
  | {
      readonly type: 'lines';
      readonly firstYear: number;
      readonly series: readonly { readonly label: string; readonly values: readonly number[] }[];
    }
);

export type Block =
  | Table
  | Chart
  | { readonly type: 'notes'; readonly title?: string; readonly notes: readonly string[] }
  | { readonly type: 'headline'; readonly figures: readonly (readonly [string, number | null, Format])[] };

export interface Section {
  readonly title: string;
  /** The name of its sheet, where the title is too long for one. */
  readonly sheet?: string;
  readonly workbookOnly?: boolean;
  readonly blocks: readonly Block[];
}

export interface ReportDocument {
  readonly title: string;
  readonly subtitle: string;
  readonly runId: string;
  readonly currency?: string;
  /** The size of the book, which sets the unit and the decimals of amounts. */
  readonly size: number;
  readonly sections: readonly Section[];
}

type Optional<Item> = Item | false | undefined | null;

export const present = <Item>(items: readonly Optional<Item>[]): Item[] =>
  items.filter((item): item is Item => Boolean(item));

export const strong = (...cells: Cell[]): Row => ({ cells, strong: true });

export const table = (
  title: string | undefined,
  columns: Table['columns'],
  rows: readonly Optional<Row | Cell[]>[],
  note?: string,
): Table => ({
  type: 'table',
  title,
  columns,
  rows: present(rows).map((row) => (Array.isArray(row) ? { cells: row } : row)),
  note,
});

export const isText = (format: Format): boolean => format === 'text' || format === 'code';

export const contentOf = (
  cell: Cell | undefined,
  format: Format,
): { value: string | number | null; format: Format } =>
  typeof cell === 'object' && cell !== null ? cell : { value: cell ?? null, format };
