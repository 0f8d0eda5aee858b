import {
  marketSwaptions,
  momentsOf,
  sampleReturns,
  screenQuotes,
  type HistoryFile,
  type QuoteFile,
  type SwaptionFile,
} from '#calibration';
import { InputError } from '#errors';
import { curveFrom, type CurveDefinition, type CurveFile } from '#market';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, InputReference, Reading } from '../common/inputs.js';
import { formatCount } from '../common/wording.js';
import { resolveCurve } from '../market/resolve-curve.js';
import type { CurveSpec } from '../schemas/curve-spec.js';
import { readingAt, reference } from '../schemas/references.js';
import type { MarketData } from './basis.js';
import { DATA_KINDS, type CalibrationSpec } from './schema.js';

const LEAST_RETURNS = 24;
const SCREENING = { minYears: 0.05, minDelta: 0.05, maxSpread: 0.05, maxExpiries: 10, maxStrikes: 15 };

const optionsOf = <Options extends object>(given: string | Options | undefined): Partial<Options> =>
  typeof given === 'object' ? given : {};

/** The data's file, and then any curve's. */
export function inputs(spec: CalibrationSpec): InputReference[] {
  return [...DATA_KINDS, 'curve' as const].flatMap((kind) => reference(kind, [kind], spec[kind]) ?? []);
}

export async function resolveData(
  spec: CalibrationSpec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<{ data: MarketData; fileName: string }> {
  const reading = await catalogue.reading(inputs(spec)[0]);
  const { fileName } = reading;
  if (spec.history)
    return { fileName, data: resolveHistory(spec, reading as Reading<HistoryFile>, findings) };
  if (spec.quotes) return { fileName, data: resolveQuotes(spec, reading as Reading<QuoteFile>, findings) };

  // Swaptions carry no date of their own for the curve's to disagree with.
  const date = (await readingAt<CurveFile>(catalogue, 'curve', ['curve'], spec.curve))?.content.date ?? '';
  const curve = (await resolveCurve(
    spec.curve as CurveSpec,
    ['curve'],
    date,
    catalogue,
    findings,
  )) as CurveDefinition;
  findings.faults.throwIfAny();
  const { paymentsPerYear = 1 } = optionsOf(spec.swaptions);
  const swaptions = marketSwaptions(
    reading.content as SwaptionFile,
    curveFrom(curve),
    paymentsPerYear,
    fileName,
  );
  return {
    fileName,
    data: {
      kind: 'swaptions',
      datasetId: reading.datasetId,
      observations: swaptions.length,
      swaptions,
      curve,
      paymentsPerYear,
    },
  };
}

function resolveHistory(
  { history, frequency = 'monthly' }: CalibrationSpec,
  { content, datasetId, fileName: file }: Reading<HistoryFile>,
  findings: Findings,
): MarketData {
  const options = optionsOf(history);
  const { sample, warnings } = sampleReturns(content, { ...options, frequency }, file);
  const observations = sample.returns.length;
  if (observations < LEAST_RETURNS)
    throw new InputError({
      file,
      cause: `there are ${observations} ${frequency} returns, and a fit needs at least ${LEAST_RETURNS}`,
    });
  const volatility = momentsOf(sample.returns).sd / Math.sqrt(sample.step);
  if (!(volatility > 1e-6 && volatility < 3)) {
    const cause =
      volatility < 1
        ? 'the returns do not vary'
        : `the returns have a volatility of ${Math.round(100 * volatility)}% a year; look for a price in the wrong unit`;
    throw new InputError([
      { file, cause },
      ...(volatility < 1 ? [] : warnings.map((warning) => ({ cause: warning }))),
    ]);
  }
  findings.warnings.push(...warnings);
  if (content.dividends && options.dividends === undefined && options.dividendYield === undefined)
    findings.warnings.push(`${file} has dividends, which are left out unless history.dividends is true.`);
  const dividendsAdded = Boolean(options.dividends || options.dividendYield);
  return { kind: 'history', datasetId, observations, sample, frequency, dividendsAdded };
}

function resolveQuotes(
  { quotes }: CalibrationSpec,
  { content, datasetId, fileName: file }: Reading<QuoteFile>,
  findings: Findings,
): MarketData {
  const screening = { ...SCREENING, date: content.date, spot: content.spot, ...optionsOf(quotes) };
  if (!screening.date && content.quotes.some(({ expiry }) => expiry))
    throw new InputError({
      path: 'quotes.date',
      cause: `is required, since ${file} has expiry dates but no date of its own`,
    });
  if (content.date && screening.date !== content.date)
    findings.warnings.push(
      `${file} is dated ${content.date}, but is used as of ${screening.date}, as specified.`,
    );
  const surface = screenQuotes(content.quotes, screening);
  const observations = surface.smiles.reduce((sum, { strikes }) => sum + strikes.length, 0);
  if (observations === 0) {
    const reasons = surface.dropped.map(({ reason, count }) => `${reason}: ${formatCount(count)}`).join(', ');
    const fix = reasons.includes('no-forward')
      ? '; give puts and calls at the same strikes, or quotes.rate with quotes.spot or a column "forward"'
      : '';
    throw new InputError({ file, cause: `every quote is dropped (${reasons})${fix}` });
  }
  return { kind: 'quotes', datasetId, observations, surface };
}
