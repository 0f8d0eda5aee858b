import { InputError, type Fault } from '#errors';
import { RealWorldScenarios } from '../market/academy.js';
import type { ReadingOptions } from '../options.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import type { Trace } from '../trace.js';
import type { Profile } from './book-profile.js';
import { describeLayout, type Layout } from './describe-layout.js';
import { academySummary, SUMMARISERS, type PolicySink, type Summary } from './summaries.js';

export type FileKind = keyof typeof SUMMARISERS;
export const FILE_KINDS = Object.keys(SUMMARISERS) as FileKind[];

/** How a file is read, whether it is accepted or refused. */
export interface FileInspection extends Layout {
  kind: FileKind;
  name: string;
  ok: boolean;
  /** Those that were given, with the decimal mark and the order of dates that the file shows. */
  options: ReadingOptions;
  faults: Fault[];
  omittedFaults: number;
  warnings: string[];
  facts: { name: string; value: string | number }[];
  profiles: Profile[];
  /** Of the table. Titles, units, totals and footnotes are skipped. */
  rows?: { read: number; skipped: number };
  /** The figures that were read, or their sums where they are many. */
  content?: object;
}

async function orRefusal<T>(work: Promise<T>): Promise<T | InputError> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

const traced = (source: Source, trace: Trace): Source => ({
  name: source.name,
  open: () => source.open(),
  trace,
});

/** A refusal is reported, not thrown. */
export async function inspectFile(
  kind: FileKind,
  source: Source,
  options: ReadingOptions = {},
): Promise<FileInspection> {
  const trace: Trace = {};
  const outcome = await orRefusal(SUMMARISERS[kind](traced(source, trace), options, () => undefined));
  return describe(kind, source.name, options, trace, outcome);
}

/** Reads a file of any kind, and says how, in one pass. A book's policies go to `sink`. */
export async function readInput(
  kind: FileKind,
  source: Source,
  options: ReadingOptions,
  sink: PolicySink,
): Promise<Reading<object> & { inspection: FileInspection }> {
  const trace: Trace = {};
  const read = await SUMMARISERS[kind](traced(source, trace), options, sink);
  const inspection = await describe(kind, source.name, options, trace, read);
  return { content: read.content, warnings: read.warnings, inspection };
}

async function describe(
  kind: FileKind,
  name: string,
  options: ReadingOptions,
  trace: Trace,
  outcome: (Summary & { warnings: string[] }) | InputError,
): Promise<FileInspection> {
  const refusal = outcome instanceof InputError ? outcome : undefined;
  const summary: (Summary & { warnings?: string[] }) | undefined =
    outcome instanceof RealWorldScenarios
      ? academySummary(outcome.summary)
      : outcome instanceof InputError
        ? undefined
        : outcome;
  const layout = await orRefusal(describeLayout(trace));
  const { table } = trace;
  const { decimalMark, dateOrder } = table?.found ?? {};
  return {
    kind,
    name,
    ok: !refusal,
    options: { ...(decimalMark && { decimalMark }), ...(dateOrder && { dateOrder }), ...options },
    ...(layout instanceof InputError ? await describeLayout({ shape: trace.shape }) : layout),
    faults: [...(refusal?.faults ?? [])],
    omittedFaults: refusal?.omitted ?? 0,
    warnings: summary?.warnings ?? table?.warnings.list() ?? [...(trace.file?.warnings ?? [])],
    facts: Object.entries(summary?.facts ?? {}).flatMap(([name, value]) =>
      value === undefined ? [] : [{ name, value }],
    ),
    profiles: summary?.profiles ?? [],
    ...(table && {
      rows: {
        read: table.found.rows,
        skipped: table.titles.length + (table.units ? 1 : 0) + table.found.skipped,
      },
    }),
    ...(summary && { content: summary.brief }),
  };
}
