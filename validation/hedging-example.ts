import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { bytesSource, fileSource, parseDocument, readMortality, readPortfolio } from '#formats';
import type { Policy } from '#policy';
import { shippedSource } from '#product';
import {
  encodePolicies,
  hedging,
  type HedgingFigures,
  type HedgingSpec,
  type InputCatalogue,
  parseSpec,
  type StrategyFigures,
} from '#runs';

/** From the repository's root, where npm starts its scripts. */
const EXAMPLES = resolve('examples/hedging');

export interface Changes {
  readonly paths: number;
  readonly rate?: number;
  readonly index?: object;
  readonly mortality?: string;
  readonly hedging?: object;
  /** Rewrites the portfolio's text. */
  readonly book?: (csv: string) => string;
}

export type Strategies = Record<string, StrategyFigures>;

/** Serves a book of one chunk, and a mortality table. */
function catalogueOf(chunks: Uint8Array[], edit: Changes['book'] = (csv) => csv): InputCatalogue {
  return {
    async reading({ name, kind, options = {}, shipped }) {
      const reading = { id: name, datasetId: name, fileName: name, warnings: [], chunkCount: 1 };
      const file = resolve(EXAMPLES, name);
      if (shipped) return { ...reading, content: { text: shippedSource(name).text, tableFiles: {} } };
      if (kind === 'mortality') return { ...reading, ...(await readMortality(fileSource(file))) };
      const policies: Policy[] = [];
      const source = bytesSource(name, edit(await readFile(file, 'utf8')));
      const content = await readPortfolio(source, options, (policy) => void policies.push(policy));
      chunks[0] = encodePolicies(policies);
      return { ...reading, content };
    },
    // eslint-disable-next-line @typescript-eslint/require-await -- the chunks are at hand
    async *chunks() {
      yield* chunks;
    },
    run: () => Promise.reject(new Error('a study has no earlier runs')),
  };
}

/** Runs a file of examples/hedging in this process, with changes. */
export async function runExample(name: string, changes: Changes): Promise<Strategies> {
  const example = parseDocument(name, await readFile(resolve(EXAMPLES, name))) as HedgingSpec;
  const { paths, rate, index, mortality } = changes;
  const { spec } = parseSpec({
    ...example,
    market: {
      ...example.market,
      ...(rate && { curve: { flatRate: rate } }),
      ...(index && { indices: { equity: index } }),
    },
    ...(mortality && { assumptions: { mortality } }),
    scenarios: { count: paths },
    hedging: { ...example.hedging, ...changes.hedging },
  });
  const chunks: Uint8Array[] = [];
  const { basis } = await hedging.resolve(spec as HedgingSpec, catalogueOf(chunks, changes.book));
  // eslint-disable-next-line @typescript-eslint/require-await -- each shard is computed here
  const partials = async function* () {
    for (const { task } of hedging.plan(basis))
      yield { task, partial: hedging.compute(basis, task, [chunks]) };
  };
  const { figures }: { figures: HedgingFigures } = await hedging.combine(basis, partials(), {
    write: () => Promise.resolve(),
  });
  return Object.fromEntries(figures.strategies.map((strategy) => [strategy.name, strategy]));
}

/** From a 95% confidence interval. */
const standardErrorOf = ([low, high]: readonly number[]): number => (high - low) / 3.92;

/** Half a unit in the last place of a figure as it is written. A whole number has lost a final ".0". */
export const roundingOf = (figure = 0): number => 0.5 * 10 ** -(String(figure).split('.')[1]?.length ?? 1);

/** Three standard errors of the difference from a figure that was simulated on `theirs` paths, and its rounding. */
export const samplingError = (
  interval: readonly number[],
  ours: number,
  theirs: number,
  rounding: number,
): number => 3 * standardErrorOf(interval) * Math.sqrt(1 + ours / theirs) + rounding;

export const count = (paths: number): string => paths.toLocaleString('en-US');
