import { InputError } from '#errors';
import type { Policy } from '#policy';
import { explainPolicy, POLICY_BLOCK, type Explanation } from '#projection';
import { decodePolicies } from '../codec/policy-chunk.js';
import { chunksHolding, readChunks, type InputCatalogue } from '../common/inputs.js';
import { countOfPolicies, formatCount } from '../common/wording.js';
import { scenarioReads, scenariosOf } from '../scenarios/basis.js';
import { projectionBasisOf, type BookBasis } from './basis.js';

export type ValuationExplanation = { policy: Policy; scenario: number } & Explanation;

/** One policy month by month in one of a run's scenarios. `position` counts from 0, and `scenario` from 1. */
export async function explainValuation(
  basis: BookBasis,
  catalogue: Pick<InputCatalogue, 'chunks'>,
  position: number,
  scenario: number,
): Promise<ValuationExplanation> {
  const { portfolio } = basis;
  if (!(Number.isInteger(position) && position >= 0 && position < portfolio.policies)) {
    throw new InputError(
      `there is no policy at position ${position}: the book has ${countOfPolicies(portfolio.policies)}`,
    );
  }
  const [chunk] = await readChunks(catalogue, [chunksHolding(portfolio.reading, POLICY_BLOCK, position, 1)]);
  return explainInScenario(basis, catalogue, decodePolicies(chunk)[position % POLICY_BLOCK], scenario);
}

export async function explainInScenario(
  basis: BookBasis,
  catalogue: Pick<InputCatalogue, 'chunks'>,
  policy: Policy,
  scenario: number,
): Promise<ValuationExplanation> {
  const { scenarios } = basis;
  if (!(Number.isInteger(scenario) && scenario >= 1 && scenario <= scenarios.count)) {
    throw new InputError(
      `there is no scenario ${scenario}: the run's are numbered 1 to ${formatCount(scenarios.count)}`,
    );
  }
  const chunks = await readChunks(catalogue, scenarioReads(basis, scenario - 1, 1));
  const projection = projectionBasisOf(basis);
  const { source } = scenariosOf(basis, projection.market, scenario - 1, chunks);
  const set = source(scenario - 1, 1, policy.termMonths);
  return { policy, scenario, ...explainPolicy(policy, projection, set, 0, scenario - 1) };
}
