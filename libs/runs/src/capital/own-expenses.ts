// Operational risk is charged on the insurer's own expenses. Rebates, and tax that it passes on, are none of those.
import type { Flow } from '#product';
import { forwardScenario, POLICY_BLOCK, valueTile } from '#projection';
import { projectionBasisOf, type BookBasis } from '../book/basis.js';
import { ledgerOf, periodsOf } from '../cash-flows/statement.js';
import { decodePolicies } from '../codec/policy-chunk.js';
import { chunksHolding } from '../common/inputs.js';
import { span } from '../common/wording.js';
import type { Part } from '../parts/part.js';
import { rangesOf } from '../parts/shard.js';
import { contractsOf } from '../products/basis.js';
import { workOf } from '../tiles/plan.js';

const BAND = 32 * POLICY_BLOCK;
/** A strip of scenarios costs no more than one. */
const COST = 64;

export const flowsMarked = (basis: BookBasis, mark: Flow['mark']): string[] => [
  ...new Set(
    contractsOf(basis).flatMap(({ product }) =>
      product.flows.filter((flow) => flow.verb === 'spend' && flow.mark === mark).map(({ name }) => name),
    ),
  ),
];

function yearlyExpenses(basis: BookBasis, chunks: readonly Uint8Array[]): number[] {
  const [policies, projection] = [chunks.flatMap(decodePolicies), projectionBasisOf(basis)];
  const forward = forwardScenario(projection.market, basis.portfolio.longestTermMonths);
  const { months, lines } = ledgerOf(basis, 'year');
  const years = Array<number>(periodsOf(basis, { months, lines })).fill(0);
  // One product at a time, since two may mark one name differently.
  contractsOf(basis).forEach(({ product }, place) => {
    const own = policies.filter((policy) => (policy.product ?? 0) === place);
    const counted = lines.filter(
      ({ flow, total }) =>
        total === 'expenses' && product.flows.find(({ name }) => name === flow)?.mark !== 'not-an-expense',
    );
    if (own.length === 0 || counted.length === 0) return;
    const tile = { policies: own, scenarios: () => forward, firstScenario: 0, scenarioCount: 1 };
    const { byPeriod = [] } = valueTile({ ...tile, ledger: { months, lines: counted } }, projection);
    // Each line gives its amounts, and then their present values.
    for (const amounts of byPeriod.filter((_, k) => k % 2 === 0))
      amounts.forEach((amount, year) => (years[year] += amount));
  });
  return years;
}

/** By year, where every index earns the forward rates. Nothing, where the total `expenses` holds only such. */
export function ownExpensesPart(basis: BookBasis): Part<object, number[], number[] | undefined> {
  const { policies, reading } = basis.portfolio;
  return {
    plan: () =>
      rangesOf(flowsMarked(basis, 'not-an-expense').length > 0 ? policies : 0, BAND).map(
        ([first, count]) => ({
          label: `own expenses: policies ${span(first, count)}`,
          work: workOf(basis, count, COST),
          task: { first },
          reads: [chunksHolding(reading, POLICY_BLOCK, first, count)],
        }),
      ),
    compute: (_task, [chunks]) => yearlyExpenses(basis, chunks),
    join() {
      let years: number[] | undefined;
      return {
        add: (_task, band) => void (years = band.map((amount, year) => amount + (years?.[year] ?? 0))),
        finish: () => years,
      };
    },
  };
}
