import type { Fault } from '#errors';
import { inspectFile, type FileInspection, type Source } from '#formats';
import type { DatasetKind, ReadingOptions } from '#runs';

/** How a file is read, whether it is accepted or refused. */
export interface Inspection {
  kind: DatasetKind;
  name: string;
  ok: boolean;
  /** As used: those that were given, with the decimal mark and the order of dates that the file shows. */
  options: ReadingOptions;
  /** One sentence. */
  format: string;
  columns: { header: string; readAs: string | null }[];
  /** The names that a column can be mapped to. */
  fields: string[];
  /** The first ten rows, aligned with `columns`. */
  preview: { row: number; cells: string[] }[];
  /** How many rows were read, and how many passed over. */
  rows?: { read: number; skipped: number };
  faults: Fault[];
  omittedFaults: number;
  warnings: string[];
  /** Up to six. */
  facts: { name: string; value: string | number }[];
  /** A book by age, term, guarantee and moneyness; empty for other kinds. */
  profiles: { title: string; bins: { label: string; policies: number; accountValue: number }[] }[];
}

export const withoutContent = ({ content: _content, ...inspection }: FileInspection): Inspection =>
  inspection;

export const inspectionOf = async (
  kind: DatasetKind,
  source: Source,
  options: ReadingOptions,
): Promise<Inspection> => withoutContent(await inspectFile(kind, source, options));
