import { InputError } from '#errors';
import type { Policy } from '#policy';
import { explainPolicy, POLICY_BLOCK, SCENARIO_BLOCK } from '#projection';
import { decodePolicies } from '../codec/policy-chunk.js';
import { chunksHolding, type InputCatalogue } from '../common/inputs.js';
import { countOfPolicies, formatCount } from '../common/wording.js';
import { scenariosOf } from '../scenarios/basis.js';
import { projectionBasisOf, type BookBasis } from './basis.js';

export type ValuationExplanation = { policy: Policy; scenario: number } & Pick<
  ReturnType<typeof explainPolicy>,
  'months' | 'totals'
>;

/** One policy month by month in one of a run's scenarios. `position` counts from 0, and `scenario` from 1. */
export async function explainValuation(
  basis: BookBasis,
  catalogue: Pick<InputCatalogue, 'chunks'>,
  position: number,
  scenario: number,
): Promise<ValuationExplanation> {
  const { portfolio, scenarios } = basis;
  if (!(Number.isInteger(position) && position >= 0 && position < portfolio.policies)) {
    throw new InputError(
      `there is no policy at position ${position}: the book has ${countOfPolicies(portfolio.policies)}`,
    );
  }
  if (!(Number.isInteger(scenario) && scenario >= 1 && scenario <= scenarios.count)) {
    throw new InputError(
      `there is no scenario ${scenario}: the run's are numbered 1 to ${formatCount(scenarios.count)}`,
    );
  }
  async function chunkWith(reading: string, block: number, item: number): Promise<Uint8Array> {
    for await (const chunk of catalogue.chunks(chunksHolding(reading, block, item, 1))) return chunk;
    throw new Error(`a chunk of reading ${reading} is missing`);
  }

  const policy = decodePolicies(await chunkWith(portfolio.reading, POLICY_BLOCK, position))[
    position % POLICY_BLOCK
  ];
  const chunks =
    'reading' in scenarios ? [await chunkWith(scenarios.reading, SCENARIO_BLOCK, scenario - 1)] : [];
  const projection = projectionBasisOf(basis);
  const { source } = scenariosOf(basis, projection.market, scenario - 1, chunks);
  const { months, totals } = explainPolicy(policy, projection, source(scenario - 1, 1, policy.termMonths), 0);
  return { policy, scenario, months, totals };
}
