// The leakage test: all that is in the accounts, or is paid into them, must in the end be paid out.
import type { ScenarioSource } from '#market';
import { accountValue, type Policy } from '#policy';
import { FUND_FEES, LEFT_IN_ACCOUNTS, withLeakageFlows } from '#product';
import { POLICY_BLOCK, unbounded, valueTile, withKernel } from '#projection';
import { projectionBasisOf, type BookBasis } from '../book/basis.js';
import { decodePolicies } from '../codec/policy-chunk.js';
import type { ChunkRange } from '../common/inputs.js';
import { rangesOf } from '../parts/shard.js';
import { contractsOf } from '../products/basis.js';

/** Claims are the insurer's money, without which benefits could not exceed the accounts. */
export const PAID_IN = ['accounts', 'premiums', 'claims'] as const;
export const PAID_OUT = ['benefits', 'charges', 'fundFees'] as const;
export type LeakageTerms<Value = number> = Record<(typeof PAID_IN | typeof PAID_OUT)[number], Value>;

/** A leak lies in the scenarios or the products, which a few rows show. Each needs a kernel of its own. */
const USUAL_ROWS = 16;

export type LeakageBasis = BookBasis & { readonly leakageRows?: number };

/** The places of rows that are spread evenly through the book, in bands. */
export function leakageBands({ portfolio, leakageRows = USUAL_ROWS }: LeakageBasis): number[][] {
  const rows = Math.min(leakageRows, portfolio.policies);
  return rangesOf(rows, POLICY_BLOCK).map(([first, count]) =>
    Array.from({ length: count }, (_, i) => Math.floor(((first + i) * portfolio.policies) / rows)),
  );
}

const chunksOf = (band: readonly number[]): number[] => [
  ...new Set(band.map((place) => Math.floor(place / POLICY_BLOCK))),
];

export const bandReads = ({ portfolio }: BookBasis, band: readonly number[]): ChunkRange[] =>
  chunksOf(band).map((first) => ({ reading: portfolio.reading, first, count: 1 }));

/** `data` is what `bandReads` asked for. */
export const bandPolicies = (band: readonly number[], data: readonly (readonly Uint8Array[])[]): Policy[] =>
  chunksOf(band).flatMap((chunk, i) => {
    const policies = decodePolicies(data[i][0]);
    return band.flatMap((place) =>
      Math.floor(place / POLICY_BLOCK) === chunk ? policies[place % POLICY_BLOCK] : [],
    );
  });

/** Present values in each scenario, beyond any contract boundary too. Each term is measured, and none is a balance. */
export function leakageTerms(
  basis: BookBasis,
  policies: readonly Policy[],
  tile: { scenarios: ScenarioSource; firstScenario: number; scenarioCount: number },
): LeakageTerms<Float64Array> {
  const terms = Object.fromEntries(
    [...PAID_IN, ...PAID_OUT].map((term) => [term, new Float64Array(tile.scenarioCount)]),
  ) as LeakageTerms<Float64Array>;
  const add = (term: keyof LeakageTerms, values: Float64Array): void =>
    values.forEach((value, s) => (terms[term][s] += value));
  terms.accounts.fill(policies.reduce((sum, policy) => sum + policy.count * accountValue(policy), 0));
  const projection = projectionBasisOf(basis);
  // One product at a time, since two may give one name to different kinds of step.
  contractsOf(basis).forEach((given, place) => {
    const own = policies.filter(({ product = 0 }) => product === place);
    if (own.length === 0) return;
    const contract = { ...unbounded(given), product: withLeakageFlows(given.product) };
    const named = new Map<string, keyof LeakageTerms>([
      [FUND_FEES, 'fundFees'],
      [LEFT_IN_ACCOUNTS, 'benefits'],
    ]);
    for (const { name, verb } of given.product.flows) {
      if (verb === 'receive') named.set(name, 'premiums');
      else if (verb === 'exit' || verb === 'withdraw') named.set(name, 'benefits');
    }
    const value = () =>
      valueTile(
        { ...tile, policies: own, flows: [...named.keys()] },
        { ...projection, contractFor: () => contract },
      );
    // A few rows are valued sooner than a native kernel is built for them.
    const { byScenario, byFlow = [] } =
      policies.length <= USUAL_ROWS ? withKernel(undefined, value).result : value();
    [...named.values()].forEach((term, i) => add(term, byFlow[i]));
    add('claims', byScenario.claims);
    add('charges', byScenario.baseFees);
    add('charges', byScenario.riderFees);
  });
  return terms;
}
