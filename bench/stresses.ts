import { type AssumptionBasis, type Assumptions, createAssumptions } from '#policy';
import type { Variant } from '#projection';
import { MAKEHAM, withIndices, withRates, type Workload } from './workloads.js';

/** A shock as a variant, and as a valuation of its own. */
export interface Stress {
  readonly variant: Variant;
  readonly alone: Workload;
}

/** Stresses of the size and kind of the standard formula's. */
export function stressesOf(base: Workload): Record<'life' | 'lapse' | 'market' | 'more', Stress[]> {
  const usual = base.basis.assumptionsFor(base.policies[0]);
  const changed = (change: Partial<Assumptions>): Stress => {
    const assumptions = { ...usual, ...change };
    const assumptionsFor = () => assumptions;
    return { variant: { assumptionsFor }, alone: { ...base, basis: { ...base.basis, assumptionsFor } } };
  };
  const made = (change: Partial<AssumptionBasis>) => createAssumptions({ ...base.assumptions, ...change });
  const catastrophe: Assumptions['mortality'] = {
    yearlySurvival: (life, month) => usual.mortality.yearlySurvival(life, month),
    monthlyRates(life, months) {
      const rates = usual.mortality.monthlyRates(life, months).slice();
      for (let month = 0; month < Math.min(12, months); month++) rates[month] += 0.0015 / 12;
      return rates;
    },
  };
  const indices = (indexFactors: number[]): Stress => ({
    variant: { indexFactors },
    alone: withIndices(base, indexFactors),
  });
  const rates = (rise: number): Stress => {
    const alone = withRates(base, rise);
    return { variant: { curve: alone.basis.market.curve }, alone };
  };
  return {
    life: [
      ...[1.15, 0.8].map((multiplier) =>
        changed({ mortality: made({ mortality: { ...MAKEHAM, multiplier } }).mortality }),
      ),
      changed({ mortality: catastrophe }),
      changed({ expenses: made({ expenses: { perPolicy: 66, inflation: 0.04 } }).expenses }),
    ],
    lapse: [0.075, 0.025].map((rate) =>
      changed({ lapse: made({ lapse: { ...base.assumptions.lapse, rate } }).lapse }),
    ),
    market: [rates(0.01), rates(-0.01), indices([0.61, 0.61, 0.61, 1, 1])],
    more: [indices([1, 0.51, 1, 1, 1]), indices([1, 1, 0.75, 1, 1])],
  };
}
