// The work whose cost a caller chooses, and which so must not run on the thread that answers requests.
import { parseDocument, scrubPortfolio, type Scrubbing, type Source } from '#formats';
import { composeReport, htmlOf, shownIn, workbookOf } from '#reports';
import {
  Findings,
  costOf,
  explainValuation,
  explainYear,
  type RolledBasis,
  type YearEnd,
  resolveProducts,
  type BookBasis,
  type DatasetKind,
  type ProductsSpec,
  type ReadingOptions,
} from '#runs';
import { inspectionOf } from '../datasets/inspection.js';
import { parse } from '../datasets/parse.js';
import { append, fill, partsOf, type Spooled } from '../http/spool.js';
import { checkDraft, productNameOf } from '../products/check-draft.js';
import { planStage, resolveSpec, type ResolverHost } from '../runs/resolve-spec.js';
import { chunksFrom, type ChunksHost } from './chunks.js';

/** A file, and how to read it. */
export interface FileTask {
  readonly file: Spooled;
  readonly kind: DatasetKind;
  readonly name: string;
  readonly options: ReadingOptions;
}

export type ReportFacts = Parameters<typeof composeReport>[0];

const sourceOf = ({ file, name }: FileTask): Source => ({ name, open: () => partsOf(file) });

export const TASKS = {
  document: (bytes: Uint8Array): unknown => parseDocument('request', bytes),
  inspect: (task: FileTask) => inspectionOf(task.kind, sourceOf(task), task.options),
  /** The chunks go to the file `out`, one after another. */
  async parse(task: FileTask & { out: number; maxPolicies: number }) {
    const lengths: number[] = [];
    const parsed = await parse(task.kind, sourceOf(task), task.options, task.maxPolicies, (chunk) => {
      lengths.push(chunk.length);
      return append(task.out, chunk);
    });
    return { ...parsed, lengths };
  },
  scrub: (task: FileTask & { out: number; scrubbing: Scrubbing; secret: string }) =>
    fill(
      task.out,
      scrubPortfolio(
        sourceOf(task),
        task.options,
        task.scrubbing,
        task.secret,
        task.kind === 'movements' ? task.kind : 'portfolio',
      ),
    ),
  resolve: resolveSpec,
  plan: planStage,
  cost: ({ kind, spec, basis }: { kind: string; spec: object; basis: unknown }) => costOf(kind, spec, basis),
  draft: checkDraft,
  productName: productNameOf,
  products: async (products: ProductsSpec, host: Pick<ResolverHost, 'reading'>) =>
    (await resolveProducts(products, host, new Findings())).forReader,
  explain: (
    { basis, position, scenario }: { basis: BookBasis; position: number; scenario: number },
    host: ChunksHost,
  ) => explainValuation(basis, chunksFrom(host), position, scenario),
  explainYear: (
    { basis, at, policy, scenario }: { basis: RolledBasis; at: YearEnd; policy: string; scenario: number },
    host: ChunksHost,
  ) => explainYear(basis, at, chunksFrom(host), policy, scenario),
  html: (facts: ReportFacts) => htmlOf(composeReport(facts)),
  xlsx: (facts: ReportFacts): Promise<Uint8Array> => workbookOf(composeReport(facts)),
  shown: (facts: ReportFacts) => shownIn('console', composeReport(facts)),
};

export type Tasks = typeof TASKS;
/** What a task may ask of the main thread, which has the database. */
export type Host = Record<string, (...args: unknown[]) => Promise<unknown>>;

export const perform = (name: keyof Tasks, input: unknown, host: Host): unknown =>
  (TASKS[name] as (input: unknown, host: unknown) => unknown)(input, host);
