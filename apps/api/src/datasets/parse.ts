import {
  readCurves,
  readFundMap,
  readHistory,
  readImprovement,
  readLapses,
  readMortality,
  readPortfolio,
  readQuotes,
  readScenarios,
  readSwaptions,
  type Source,
} from '#formats';
import type { Policy } from '#policy';
import { POLICY_BLOCK } from '#projection';
import {
  encodePolicies,
  encodeScenarios,
  type DatasetKind,
  type PortfolioContent,
  type ReadingOptions,
} from '#runs';

/** Raise it whenever a reader would give another parsed form for the same bytes, so that old readings are not reused. */
export const READER_VERSION = 2;

type Parser = (
  source: Source,
  options: ReadingOptions,
  addChunk: (chunk: Uint8Array) => Promise<void>,
) => Promise<{ content: object; warnings: string[] }>;

/** From a file to the form that runs read. */
export const PARSERS: Record<DatasetKind, Parser> = {
  mortality: (source, options) => readMortality(source, options),
  improvement: (source, options) => readImprovement(source, options),
  lapse: (source, options) => readLapses(source, options),
  curve: (source, options) => readCurves(source, options),
  funds: (source, options) => readFundMap(source, options),
  history: (source, options) => readHistory(source, options),
  quotes: (source, options) => readQuotes(source, options),
  swaptions: (source, options) => readSwaptions(source, options),

  async portfolio(source, options, addChunk) {
    const block: Policy[] = [];
    const flush = (): Promise<void> => addChunk(encodePolicies(block.splice(0)));
    const { warnings, ...content } = await readPortfolio(source, options, (policy) =>
      block.push(policy) === POLICY_BLOCK ? flush() : undefined,
    );
    if (block.length > 0) await flush();
    return { content: content satisfies PortfolioContent, warnings };
  },

  async scenarios(source, options, addChunk) {
    const read = await readScenarios(source, options);
    const { content, chunks } = encodeScenarios(read.content);
    for (const chunk of chunks) await addChunk(chunk);
    return { content: content, warnings: read.warnings };
  },
};
