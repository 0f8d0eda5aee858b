// The frame of Solvency II's quantitative reporting templates.
import type { Capital } from '#runs';
import {
  DETAIL,
  money,
  notes,
  table,
  text,
  type Cell,
  type Row,
  type Section,
  type Table,
} from '../../document.js';

const NOTE =
  'Row and column codes are those of Implementing Regulation (EU) 2023/894. They have not been validated against a taxonomy. An empty cell is not calculated here.';

export type Line = [label: string, code: string, ...figures: Cell[]];

export const grid = (columns: Record<string, string>, lines: Line[], title = ''): Table =>
  table(
    title,
    [text(), ['', 'code'], ...money(...Object.values(columns))],
    [{ cells: ['', '', ...Object.keys(columns)], strong: true }, ...lines.map((cells): Row => ({ cells }))],
  );

export const template = (code: string, title: string, ...blocks: Table[]): Section => ({
  title: `${code} ${title}`,
  sheet: code,
  tab: 'templates',
  choice: { of: 'template', name: code },
  shownIn: DETAIL,
  blocks: [
    ...blocks.map((block) => ({ ...block, title: block.title || `${code} ${title}` })),
    notes(undefined, [NOTE]),
  ],
});

export const lineOf = ({ tree }: Capital, key: string): number =>
  tree.find((line) => line.key === key)?.value ?? 0;

/** A module's net charge is known only where technical provisions absorb nothing. */
export const netAndGross = (capital: Capital, gross: number): Cell[] => [
  lineOf(capital, 'technicalProvisions') === 0 ? gross : null,
  gross,
];
