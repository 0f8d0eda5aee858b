// What a result says, apart from how it is drawn. The terminal, the page, the workbook and the console all draw this.
import { figure, type Column, type PolicyColumn } from './figures.js';
import type { Format } from './formats.js';

export type Medium = 'terminal' | 'page' | 'workbook' | 'console';

export interface Placed {
  /** Unless a block or its section says otherwise, it is shown everywhere but in the terminal. */
  readonly shownIn?: readonly Medium[];
}

export const EVERYWHERE: readonly Medium[] = ['terminal', 'page', 'workbook', 'console'];
/** Too long to print. */
export const DETAIL: readonly Medium[] = ['workbook', 'console'];
/** The terminal and the console show these in their own way. */
export const FILES: readonly Medium[] = ['page', 'workbook'];

/** Text is always shown as text, whatever its column's format. */
export type Cell =
  string | number | null | undefined | { readonly value: number | null; readonly format: Format };

/** Where a row leads in the console: to one policy, or to the policies behind a total, those of its sign first. */
export type Drill =
  { readonly policy: string } | { readonly figure: string; readonly total: number; readonly group?: number };

export interface Row<Content = Cell> {
  readonly cells: readonly Content[];
  readonly strong?: boolean;
  readonly indent?: number;
  readonly drill?: Drill;
}

export interface Table extends Placed {
  readonly type: 'table';
  readonly title: string;
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  readonly note?: string;
}

/** An amount of money. */
export interface Bar {
  readonly label: string;
  readonly from: number;
  readonly to: number;
  readonly tone: 'total' | 'adverse' | 'favourable';
}

export interface Bars extends Placed {
  readonly type: 'bars';
  readonly title: string;
  readonly bars: readonly Bar[];
}

export interface PlotSeries {
  /** Series with one label share a colour. */
  readonly label: string;
  /** A `guide` is a thin line to read the others against. */
  readonly style: 'line' | 'points' | 'columns' | 'guide';
  /** Each is [x, y]. */
  readonly points: readonly (readonly number[])[];
}

export interface PlotAxis {
  readonly label?: string;
  readonly unit?: 'percent' | 'year';
  /** The axis keeps to the data, and need not reach zero. */
  readonly tight?: boolean;
}

export interface Plot extends Placed {
  readonly type: 'plot';
  readonly title: string;
  readonly note?: string;
  readonly x: PlotAxis;
  readonly y?: PlotAxis;
  readonly series: readonly PlotSeries[];
}

export interface Notes extends Placed {
  readonly type: 'notes';
  readonly title?: string;
  readonly notes: readonly string[];
}

/** A few figures, each under its label. */
export interface Headline extends Placed {
  readonly type: 'headline';
  readonly figures: readonly (readonly [Column, Cell])[];
}

/** Only the page and the console draw charts. */
export type Block = Table | Bars | Plot | Notes | Headline;

/** The console's tabs, by their place in its address. */
export const TABS = {
  value: 'Value',
  change: 'Analysis of change',
  capital: 'Capital',
  stresses: 'Stresses',
  greeks: 'Greeks',
  'cash-flows': 'Cash flows and risk',
  templates: 'Templates',
  tests: 'Scenario tests',
  checks: 'Data and specimens',
  strategies: 'Strategies',
  fits: 'Fits',
  'value-at-risk': 'Value at risk',
  proxy: 'Proxy',
  projection: 'Projected solvency',
  paths: 'Paths',
  basis: 'Basis',
};

type Optional<Item> = Item | false | undefined | null;

export interface Section extends Placed {
  readonly title: string;
  readonly tab: keyof typeof TABS;
  /** The name of its sheet, where the title is too long for one or holds a user's text. */
  readonly sheet?: string;
  /** Of a tab's sections that have a choice, the console shows one at a time. */
  readonly choice?: { readonly of: string; readonly name: string };
  /** An empty table or list of notes is left out, and so is a section with nothing to show. */
  readonly blocks: readonly Optional<Block>[];
}

export interface ReportDocument {
  readonly title: string;
  readonly subtitle?: string;
  readonly runId?: string;
  readonly currency?: string;
  /** The size of the book, which sets the decimals of amounts. */
  readonly size: number;
  readonly policyColumns?: readonly PolicyColumn[];
  readonly sections: readonly Optional<Section>[];
}

export const present = <Item>(items: readonly Optional<Item>[]): Item[] =>
  items.filter((item): item is Item => Boolean(item));

export const everywhere = <Item extends Placed>(item: Item): Item => ({ ...item, shownIn: EVERYWHERE });

export const strong = (...cells: Cell[]): Row => ({ cells, strong: true });

export const text = (label = ''): Column => [label, 'text'];

export const money = (...labels: string[]): Column[] => labels.map((label) => [label, 'money']);

const columnOf = (column: string | Column): Column => (typeof column === 'string' ? figure(column) : column);

/** A column is a figure's name, or a label and a format of its own. */
export const table = (
  title: string,
  columns: readonly (string | Column)[],
  rows: readonly Optional<Row | Cell[]>[],
  note?: string,
): Table => ({
  type: 'table',
  title,
  columns: columns.map(columnOf),
  rows: present(rows).map((row) => (Array.isArray(row) ? { cells: row } : row)),
  note,
});

export const pick = <Name extends string>(
  from: Partial<Record<NoInfer<Name>, Cell>>,
  names: readonly Name[],
): Cell[] => names.map((name) => from[name]);

/** For a table that has a row a figure: its label, and its values in its own format. */
export function figureRow(name: string, ...values: (number | null | undefined)[]): Cell[] {
  const [label, format] = figure(name);
  return [label, ...values.map((value = null) => ({ value, format }))];
}

/** Those of the named figures that are given. */
export const headline = (values: Readonly<Record<string, Cell>>): Headline => ({
  type: 'headline',
  figures: Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : [[figure(name), value] as const],
  ),
});

export const notes = (title: string | undefined, lines: readonly Optional<string>[]): Notes => ({
  type: 'notes',
  title,
  notes: present(lines),
});

export const series = (
  label: string,
  style: PlotSeries['style'],
  xs: readonly number[],
  ys: readonly number[] = [],
): PlotSeries => ({ label, style, points: ys.map((y, i) => [xs[i], y]) });

/** A rise in a liability is adverse. */
export const lossBar = (label: string, loss: number, from = 0): Bar => ({
  label,
  from,
  to: from + loss,
  tone: loss > 0 ? 'adverse' : 'favourable',
});

/** Each step starts where the last one ended, and a last bar gives their sum. */
export function waterfall(
  title: string,
  steps: readonly { label: string; value: number }[],
  total: string,
): Bars {
  const bars: Bar[] = [];
  for (const { label, value } of steps) bars.push(lossBar(label, value, bars.at(-1)?.to));
  return {
    type: 'bars',
    title,
    bars: [...bars, { label: total, from: 0, to: bars.at(-1)?.to ?? 0, tone: 'total' }],
  };
}
