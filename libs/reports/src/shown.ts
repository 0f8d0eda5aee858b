// A document as one medium shows it: only its blocks, with every figure written out.
import {
  present,
  TABS,
  type Bar,
  type Block,
  type Cell,
  type Medium,
  type Notes,
  type Plot,
  type ReportDocument,
  type Row,
  type Section,
} from './document.js';
import type { PolicyColumn } from './figures.js';
import { isText, written, type Format } from './formats.js';

export interface ShownCell {
  /** In full. */
  readonly value: string | number | null;
  readonly format: Format;
  readonly text: string;
}

export interface ShownTable {
  readonly type: 'table';
  readonly title: string;
  readonly columns: readonly { readonly label: string; readonly kind: 'text' | 'code' | 'figure' }[];
  readonly rows: readonly Row<ShownCell>[];
  readonly note?: string;
}

export interface ShownBars {
  readonly type: 'bars';
  readonly title: string;
  readonly bars: readonly (Bar & { readonly text: string })[];
}

export interface ShownHeadline {
  readonly type: 'headline';
  readonly figures: readonly (ShownCell & { readonly label: string })[];
}

export type ShownBlock = ShownTable | ShownBars | ShownHeadline | Plot | Notes;

export interface ShownSection extends Pick<Section, 'title' | 'sheet' | 'choice'> {
  readonly tab: { readonly path: string; readonly label: string };
  readonly blocks: readonly ShownBlock[];
}

export interface ShownDocument extends Omit<ReportDocument, 'sections' | 'currency'> {
  /** Names the currency, where it is known. */
  readonly units: string;
  readonly policyColumns: readonly PolicyColumn[];
  readonly sections: readonly ShownSection[];
}

function cellOf(cell: Cell, columnFormat: Format, size: number): ShownCell {
  const { value = null, format } =
    typeof cell === 'object' && cell ? cell : { value: cell, format: columnFormat };
  return { value, format, text: typeof value === 'number' ? written(value, format, size) : (value ?? '') };
}

function blockOf(block: Block, size: number): ShownBlock | false {
  switch (block.type) {
    case 'table':
      return (
        block.rows.length > 0 && {
          ...block,
          columns: block.columns.map(([label, format]) => ({
            label,
            kind: isText(format) ? format : 'figure',
          })),
          rows: block.rows.map((row) => ({
            ...row,
            cells: block.columns.map(([, format], i) => cellOf(row.cells[i], format, size)),
          })),
        }
      );
    case 'headline':
      return {
        ...block,
        figures: block.figures.map(([[label, format], cell]) => ({
          label,
          ...cellOf(cell ?? 'None', format, size),
        })),
      };
    case 'bars':
      return {
        ...block,
        bars: block.bars.map((bar) => ({ ...bar, text: written(bar.to - bar.from, 'money', size) })),
      };
    case 'notes':
      return block.notes.length > 0 && block;
    case 'plot':
      return block;
  }
}

function sectionOf(
  { shownIn, tab, blocks, ...section }: Section,
  medium: Medium,
  size: number,
): ShownSection {
  const isShown = (block: Block): boolean =>
    (medium === 'page' || medium === 'console' || (block.type !== 'bars' && block.type !== 'plot')) &&
    ((block.shownIn ?? shownIn)?.includes(medium) ?? medium !== 'terminal');
  return {
    ...section,
    tab: { path: tab, label: TABS[tab] },
    blocks: present(present(blocks).map((block) => isShown(block) && blockOf(block, size))),
  };
}

export const shownIn = (
  medium: Medium,
  { sections, currency, policyColumns = [], ...document }: ReportDocument,
): ShownDocument => ({
  ...document,
  units: currency ? `Amounts in ${currency}.` : '',
  policyColumns,
  sections: present(sections)
    .map((section) => sectionOf(section, medium, document.size))
    .filter(({ blocks }) => blocks.length > 0),
});

/** For a medium that has only tables. */
export const asTable = ({ figures }: ShownHeadline): ShownTable => ({
  type: 'table',
  title: '',
  columns: [
    { label: '', kind: 'text' },
    { label: '', kind: 'figure' },
  ],
  rows: figures.map((cell) => ({ cells: [cellOf(cell.label, 'text', 0), cell] })),
});
