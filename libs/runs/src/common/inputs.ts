import type { BookProduct } from '#product';

export const DATASET_KINDS = [
  'portfolio',
  'mortality',
  'improvement',
  'lapse',
  'curve',
  'funds',
  'scenarios',
  'outer',
  'history',
  'quotes',
  'swaptions',
  'prices',
  'movements',
  'basis',
  'product',
  'table',
  'positions',
  'parameters',
] as const;
export type DatasetKind = (typeof DATASET_KINDS)[number];

/** What settles how a file is read. */
export interface ReadingOptions {
  readonly valuationDate?: string;
  readonly dateOrder?: 'day-first' | 'month-first';
  readonly decimalMark?: 'point' | 'comma';
  readonly encoding?: string;
  readonly sheet?: string;
  /** Highwater's name for a column, and the file's header for it. */
  readonly columns?: Readonly<Record<string, string>>;
  /** A column that the file lacks, and its value in every row. */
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

/** A place in a specification that names a file, or, once it is uploaded, a dataset. */
export interface InputReference {
  /** The keys that lead to the name. */
  readonly path: readonly (string | number)[];
  readonly name: string;
  readonly kind: DatasetKind;
  readonly options?: ReadingOptions;
  /** The name is that of a product that Highwater ships, and there is no file to upload. */
  readonly shipped?: true;
  /** How it is read depends on the run's products, so it is read only when the run asks, with their options. */
  readonly afterProducts?: true;
}

/** A place in a specification that names an earlier run: by its id or, for the command, by its specification's file. */
export interface RunReference {
  readonly path: InputReference['path'];
  readonly name: string;
  /** The kind that it must be, where only one will do. */
  readonly kind?: string;
}

/** A file's parsed form. Small files are all `content`; portfolios and scenario sets add chunks. */
export interface Reading<Content = unknown> {
  /** The hash of what was read, and how. */
  readonly id: string;
  /** The hash of the uploaded bytes. */
  readonly datasetId: string;
  readonly fileName: string;
  readonly content: Content;
  readonly warnings: readonly string[];
  readonly chunkCount: number;
}

/** Chunks `first` to `first + count − 1` of a reading. */
export interface ChunkRange {
  readonly reading: string;
  readonly first: number;
  readonly count: number;
}

export interface EarlierRun<Figures = unknown, Basis = unknown> {
  readonly figures: Figures;
  /** That of its first stage. Its readings can be read like the new run's own. */
  readonly basis: Basis;
  /** Only if another engine made it: the basis that today's gives for its specification and files, less `previous`. */
  readonly resolveAgain?: () => Promise<Basis>;
}

/** All that a run kind may know of the store. */
export interface InputCatalogue {
  reading(reference: InputReference): Promise<Reading>;
  chunks(range: ChunkRange): AsyncIterable<Uint8Array>;
  /** The completed run of that kind, or of "one or another", which the specification names at `path`. Asking records it in the run's lineage. */
  run(runId: string, kind: string, path: string): Promise<EarlierRun>;
}

/** The chunks, of `block` items each, that hold `count` items from `first`. */
export function chunksHolding(reading: string, block: number, first: number, count: number): ChunkRange {
  const firstChunk = Math.floor(first / block);
  return { reading, first: firstChunk, count: Math.ceil((first + count) / block) - firstChunk };
}

export async function readChunks(
  catalogue: Pick<InputCatalogue, 'chunks'>,
  ranges: readonly ChunkRange[],
): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  for (const range of ranges) for await (const chunk of catalogue.chunks(range)) chunks.push(chunk);
  if (chunks.length < ranges.reduce((sum, { count }) => sum + count, 0))
    throw new Error('a stored chunk is missing');
  return chunks;
}
