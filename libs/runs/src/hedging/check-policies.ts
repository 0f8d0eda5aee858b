import { cohortKey, guaranteesOf, obstacleToHedging, obstacleToStrategy } from '#hedging';
import { projectionBasisOf, type BookBasis } from '../book/basis.js';
import { portfolioReference } from '../book/references.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue } from '../common/inputs.js';
import { formatCount } from '../common/wording.js';
import { policiesOf } from '../portfolio/basis.js';
import type { HedgingBasis } from './basis.js';
import type { HedgingSpec } from './schema.js';

/** Each thread holds every claim of the book. */
const MOST_POLICY_MONTHS = 2_500_000;

/** Refuses by name each policy that a strategy cannot hedge, and measures the rest. */
export async function checkPolicies(
  spec: HedgingSpec,
  book: BookBasis,
  index: number,
  catalogue: InputCatalogue,
  { faults }: Findings,
): Promise<HedgingBasis['size']> {
  const { fileName: file } = await catalogue.reading(portfolioReference(spec));
  if (book.portfolio.policyMonths > MOST_POLICY_MONTHS) {
    const cause = `its terms add up to ${formatCount(book.portfolio.policyMonths)} months, but a hedging study takes ${formatCount(MOST_POLICY_MONTHS)}; group like policies into rows with a count`;
    faults.add({ file, cause });
    faults.throwIfAny();
  }
  const inputs = { ...projectionBasisOf(book), index };
  const { strategies, deaths: drawn, world } = spec.hedging;
  const cohorts = new Map<string, number>();
  let deaths = 0;
  for await (const policies of policiesOf(book.portfolio, catalogue)) {
    for (const policy of policies) {
      const place = { file, row: policy.row };
      const obstacle = obstacleToHedging(policy, inputs);
      if (obstacle) {
        faults.add({ ...place, cause: `policy ${policy.id} cannot be hedged, because ${obstacle}` });
        continue;
      }
      const assumptions = inputs.assumptionsFor(policy);
      const legs = guaranteesOf(policy, assumptions);
      for (const strategy of strategies) {
        const cause = legs.map((leg) => obstacleToStrategy(strategy, leg)).find(Boolean);
        if (cause)
          faults.add({
            ...place,
            cause: `strategy "${strategy.name}" cannot hedge policy ${policy.id}, because ${cause}`,
          });
      }
      for (const key of legs.map((leg) => cohortKey(policy, leg, inputs.market)))
        cohorts.set(key, Math.max(cohorts.get(key) ?? 0, policy.termMonths));
      if (drawn !== 'random') continue;
      if (!Number.isInteger(policy.count))
        faults.add({
          ...place,
          column: 'count',
          cause: `must be whole for deaths to be drawn at random, not ${policy.count}`,
        });
      const hazard = assumptions.mortality
        .monthlyRates(policy, policy.termMonths)
        .reduce((sum, rate) => sum + rate, 0);
      deaths += policy.count * Math.min(1, hazard * (1 + (world.mortality ?? 0)));
    }
  }
  return { cohortMonths: [...cohorts.values()].reduce((sum, months) => sum + months, 0), deaths };
}
