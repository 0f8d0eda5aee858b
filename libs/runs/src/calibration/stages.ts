import {
  bestOf,
  describeReturns,
  type CalibrationFigures,
  type Candidate,
  type Fit,
  type FitReport,
} from '#calibration';
import { NumericalError } from '#errors';
import { decodeFrame, encodeFrame } from '../codec/frame.js';
import type { Shard } from '../parts/shard.js';
import type { Outcome } from '../run-kind.js';
import { calibratorOf, type CalibrationBasis } from './basis.js';

/** A search from one start, or with no start the report on a fit. */
export interface CalibrationTask {
  readonly fit: number;
  readonly start?: number;
}

const WORK_A_SECOND = 3e8;
const REPORT_SHARE = 0.2;

export function plan({ data, fits, found }: CalibrationBasis): Shard<CalibrationTask>[] {
  return fits.flatMap((request, fit): Shard<CalibrationTask>[] => {
    const { starts, seconds } = calibratorOf(data, request);
    const work = Math.ceil(seconds * WORK_A_SECOND * (found ? REPORT_SHARE : 1));
    if (found) return [{ label: `${request.name}, report`, work, task: { fit }, reads: [] }];
    return Array.from({ length: starts }, (_, start) => ({
      label: `${request.name}, start ${start + 1}`,
      work,
      task: { fit, start },
      reads: [],
    }));
  });
}

export function compute(
  { data, fits, found = [], confidence }: CalibrationBasis,
  { fit, start }: CalibrationTask,
): Uint8Array {
  const calibrator = calibratorOf(data, fits[fit]);
  const result =
    start === undefined ? calibrator.report(found[fit].best, confidence) : calibrator.search(start);
  // JSON would turn a NaN into null without a word.
  JSON.stringify(result, (key, value: unknown) => {
    if (typeof value === 'number' && !Number.isFinite(value))
      throw new NumericalError(`${key} of the fit ${fits[fit].name} is ${value}`);
    return value;
  });
  return encodeFrame(result ?? null, {});
}

export async function combine(
  basis: CalibrationBasis,
  partials: AsyncIterable<{ task: CalibrationTask; partial: Uint8Array }>,
): Promise<Outcome<CalibrationBasis>> {
  const results = basis.fits.map((): unknown[] => []);
  for await (const { task, partial } of partials)
    results[task.fit].push(decodeFrame(partial).header ?? undefined);
  if (basis.found) return finish(basis, basis.found, results.flat() as FitReport[]);

  const found = results.map((candidates, fit) => {
    const chosen = bestOf(candidates as (Candidate | undefined)[]);
    if (!chosen)
      throw new NumericalError(
        `${basis.fits[fit].name} cannot be evaluated at any starting point; check what is fixed`,
      );
    return { ...chosen, tried: candidates.length };
  });
  return { next: { ...basis, found } };
}

function finish(
  { data, fits: requests, confidence }: CalibrationBasis,
  found: NonNullable<CalibrationBasis['found']>,
  reports: readonly FitReport[],
): Outcome<CalibrationBasis> {
  const order = [...reports.keys()].sort(
    (a, b) => Number(reports[b].converged) - Number(reports[a].converged) || reports[a].aic - reports[b].aic,
  );
  const fits = reports.map((report, i): Fit => ({
    name: requests[i].name,
    method: requests[i].method,
    rank: order.indexOf(i) + 1,
    starts: { tried: found[i].tried, agreeing: found[i].agreeing },
    ...report,
  }));
  const { kind, datasetId, observations } = data;
  const figures: CalibrationFigures = {
    data: { kind, datasetId, observations },
    confidence,
    ranking: order.map((i) => fits[i].name),
    fits,
  };
  if (data.kind === 'history') {
    const { frequency, dividendsAdded, sample } = data;
    const [from, ...dates] = sample.dates;
    figures.sample = { frequency, dividendsAdded, from, dates, ...describeReturns(sample.returns) };
  } else if (data.kind === 'quotes') figures.surface = data.surface;
  else figures.swaptions = data.swaptions;
  return {
    figures,
    warnings: fits.flatMap(({ name, notes }) =>
      notes.length > 0 ? [`In the fit ${name}, ${notes.join('; ')}.`] : [],
    ),
  };
}
