import type { ReadingOptions } from '../options.js';

/** A workbook's number, which has no decimal mark to be misread. */
export interface NumberCell {
  readonly value: number;
  /** The number as an id or a label, with any leading zeros that the sheet shows. */
  readonly text: string;
  /** The sheet shows it as a percentage: `value` is 0.03 for 3%. */
  readonly percent: boolean;
  /** Words that the sheet shows after the figure and that change its meaning, such as "months". */
  readonly unit?: string;
}

/** Text is trimmed, and an empty cell is ''. */
export type Cell = string | NumberCell;

export interface Row {
  /** The line or row, from 1, as an editor shows it. */
  readonly number: number;
  readonly cells: readonly Cell[];
  /** A row with no cells that stands for a range of merged ones, which starts on this row. */
  readonly merged?: string;
  /** The file marks it as no part of the table. */
  readonly aside?: boolean;
}

/** Rows of cells with no meaning yet: a sheet, or a text file split at one delimiter. */
export interface Grid {
  readonly sheet?: string;
  readonly delimiter?: string;
  /** A format with more to it than rows of cells. */
  readonly format?: 'Prophet' | 'Parquet';
  /** The cells were not given in a file, so no reading option can be set for them. */
  readonly takesNoOptions?: boolean;
  /** How many rows of data the file says that it has. */
  readonly statedRows?: number;
  /** The day that a date serial of 0 stands for, in days from 1970. */
  readonly epoch: number;
  /** The rows that are not blank, in batches, so that the cost of waiting is not paid for each. */
  batches(): AsyncIterable<readonly Row[]>;
  /** The first rows, among which the header is sought. */
  head(): Promise<readonly Row[]>;
}

/** The ways to see a file as rows: one for each sheet, or for each delimiter that it might use. */
export interface FileGrids {
  readonly name: string;
  readonly grids: readonly Grid[];
  /** A text file split at runs of spaces. Prose splits there too, so it is tried last. */
  readonly padded?: Grid;
  /** What the file was packed in, such as "gzip". */
  readonly packing?: string;
  readonly warnings: readonly string[];
  readonly options: ReadingOptions;
  /** Of a text file. */
  readonly encoding?: string;
}

export const HEAD_ROWS = 100;

export const textOf = (cell: Cell | undefined): string =>
  typeof cell === 'object' ? cell.text : (cell ?? '');

export const isBlank = (cells: readonly Cell[]): boolean => cells.every((cell) => cell === '');
