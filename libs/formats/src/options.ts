import type { BookProduct } from '#product';
import type { DateOrder } from './table/dates.js';
import type { DecimalMark } from './table/numbers.js';

/** What the user may state where a file does not show it. */
export interface ReadingOptions {
  /** YYYY-MM-DD. */
  readonly valuationDate?: string;
  readonly dateOrder?: DateOrder;
  readonly decimalMark?: DecimalMark;
  /** Of a text file that has no byte-order mark. */
  readonly encoding?: string;
  readonly sheet?: string;
  /** Our name for a column, and the file's header for it. */
  readonly columns?: Readonly<Record<string, string>>;
  /** Our name for a column that the file lacks, and its value in every row. */
  readonly constants?: Readonly<Record<string, string | number>>;
  /** Which file of a zip archive. */
  readonly member?: string;
  /** By column: each of the file's codes, and what it stands for. */
  readonly codes?: Readonly<Record<string, Readonly<Record<string, string | number>>>>;
  /** By column: the values that a row must have to be read. */
  readonly select?: Readonly<Record<string, string | number | readonly (string | number)[]>>;
  /** Those that a book's rows take; the shipped standard unless given. */
  readonly products?: readonly BookProduct[];
}
