import type { CurveFile, FundMapFile, ScenarioFile } from '#market';
import type { MortalityFile, Policy } from '#policy';
import type { Source } from './source.js';

export { bytesSource, fileSource, type Source } from './source.js';

type Reader<T> = (source: Source) => Promise<{ content: T; warnings: string[] }>;
const unbuilt = (): never => {
  throw new Error('This part of #formats is not built yet');
};

export const readPortfolio: (
  source: Source,
  options: { valuationDate?: string; dateOrder?: 'day-first' | 'month-first' },
  sink: (policy: Policy) => void | Promise<void>,
) => Promise<{ policies: number; labels: string[]; warnings: string[] }> = unbuilt;
export const readMortality: Reader<MortalityFile> = unbuilt;
export const readCurves: Reader<CurveFile> = unbuilt;
export const readFundMap: Reader<FundMapFile> = unbuilt;
export const readScenarios: Reader<ScenarioFile> = unbuilt;
export const parseDocument: (name: string, bytes: Uint8Array) => unknown = unbuilt;
export const csvLine: (cells: readonly (string | number)[]) => string = unbuilt;
export const portfolioCsv: (
  policies: Iterable<Policy>,
  layout: { funds: readonly string[]; labels: readonly string[] },
) => Iterable<string> = unbuilt;
