import { LARGEST_DRAW, type SimulationSpec } from '../schemas/scenarios-spec.js';
import type { SimulatedBasis } from './basis.js';

const USUAL_REPLICATES = 16;
const USUAL_MAX_COUNT = 100_000;
/** The error is itself an estimate, so aim a little past the target. */
const MARGIN = 1.15;

type Sampling = Pick<SimulatedBasis, 'count' | 'sampling' | 'drawSize' | 'replicates' | 'target'>;

/** Rounds a count up to whole draws. Sobol replicates are as large as leaves enough of them to estimate the error. */
function inDraws(
  wanted: number,
  { sampling, replicates = USUAL_REPLICATES }: Pick<Sampling, 'sampling' | 'replicates'>,
) {
  let drawSize = sampling === 'antithetic' ? 2 : 1;
  if (sampling === 'sobol')
    while (drawSize < LARGEST_DRAW && 2 * drawSize * replicates <= wanted) drawSize *= 2;
  return { drawSize, count: Math.ceil(wanted / drawSize) * drawSize };
}

export function samplingOf({
  count,
  sampling = 'independent',
  replicates,
  targetStandardError,
  maxCount,
}: SimulationSpec): Sampling {
  const target = targetStandardError && {
    standardError: targetStandardError,
    maxCount: maxCount ?? Math.max(count, USUAL_MAX_COUNT),
  };
  // A handful of scenarios may show no spread at all, and would seem to meet any target.
  const wanted = target ? Math.min(Math.max(count, 128), target.maxCount) : count;
  return { sampling, replicates, ...inDraws(wanted, { sampling, replicates }), ...(target && { target }) };
}

/** The larger set that should meet the target, unless it is met or the most has been spent. */
export function nextSampling(scenarios: SimulatedBasis, standardError: number): SimulatedBasis | undefined {
  const { target, count } = scenarios;
  if (!target || standardError <= target.standardError || count >= target.maxCount) return undefined;
  const ratio = standardError / target.standardError;
  return {
    ...scenarios,
    ...inDraws(Math.min(target.maxCount, Math.ceil(count * ratio * ratio * MARGIN)), scenarios),
  };
}
