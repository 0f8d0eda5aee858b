import type { Policy } from '#policy';
import { POLICY_BLOCK } from '#projection';
import { decodePolicies } from '../codec/policy-chunk.js';
import { chunksHolding, type InputCatalogue } from '../common/inputs.js';

export interface PortfolioBasis {
  readonly reading: string;
  readonly policies: number;
  /** The sum of the terms. */
  readonly policyMonths: number;
  /** With the months of every cohort, where elections add any. */
  readonly cohortMonths?: number;
  readonly longestTermMonths: number;
}

export async function* policiesOf(
  { reading, policies }: PortfolioBasis,
  catalogue: Pick<InputCatalogue, 'chunks'>,
): AsyncIterable<Policy[]> {
  for await (const chunk of catalogue.chunks(chunksHolding(reading, POLICY_BLOCK, 0, policies)))
    yield decodePolicies(chunk);
}
