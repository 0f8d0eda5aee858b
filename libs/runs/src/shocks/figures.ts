import type { Hedge } from '#capital';
import { mapFlows } from '#policy';
import type { ValuationFigures } from '../values/conclude.js';
import { valuesOf, type Totals } from '../values/figures.js';
import type { Stress } from './basis.js';
import type { WithBalanceSheetGreeks } from './greek-points.js';
import { outgoChange, type CaseOutcome } from './join.js';

export interface StressResult extends WithBalanceSheetGreeks {
  name: string;
  shock: Stress['shock'];
  totals: Totals;
  /** From the base, on the same random numbers. `standardError` is that of `guaranteeValue`. */
  difference: {
    accountValue: number;
    guaranteeValue: number;
    bestEstimate: number;
    hedges: number;
    /** Only with reinsurance. */
    recoverables?: number;
    standardError: number;
  };
  /** Of own funds: the rise in the best estimate, less those in the unit assets, the hedges and the recoverables. */
  loss: number;
  lossStandardError: number;
}

export interface ReverseResult extends StressResult {
  target: number;
  /** If not, the rest describes the costliest shock that was tried. */
  found: boolean;
  /** The share of the largest shock. */
  scale: number;
}

export type HedgePosition = Pick<Hedge, 'type' | 'notional' | 'years'> & { name: string; value: number };

export type StressFigures = ValuationFigures &
  WithBalanceSheetGreeks & {
    stresses: StressResult[];
    reverse?: ReverseResult[];
    hedges?: HedgePosition[];
  };

export const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

const hedgeGain = ({ hedges }: CaseOutcome, base: CaseOutcome): number =>
  sum(hedges.map((value, i) => value - base.hedges[i]));

export const lossOf = (outcome: CaseOutcome, base: CaseOutcome): number =>
  outgoChange(outcome) - hedgeGain(outcome, base) - (outcome.recoverables ?? 0);

/** The base's totals plus the mean differences, so a shock that changes nothing gives the base's bits. */
export function stressResult(
  { name, shock }: Pick<Stress, 'name' | 'shock'>,
  outcome: CaseOutcome,
  base: CaseOutcome,
  totals: Totals,
): StressResult {
  const accountValue = totals.accountValue + outcome.accountValue;
  const flows = mapFlows((flow) => totals[flow] + outcome.flows[flow]);
  const { guaranteeValue, bestEstimate } = valuesOf(outcome.flows, outcome.accountValue);
  return {
    name,
    shock,
    totals: {
      ...totals,
      accountValue,
      ...valuesOf(flows, accountValue),
      standardError: outcome.standardError,
    },
    difference: {
      accountValue: outcome.accountValue,
      guaranteeValue,
      bestEstimate,
      hedges: hedgeGain(outcome, base),
      ...(outcome.recoverables !== undefined && { recoverables: outcome.recoverables }),
      standardError: outcome.standardErrors.guaranteeValue,
    },
    loss: lossOf(outcome, base),
    lossStandardError: outcome.standardErrors.bestEstimate,
  };
}

export const hedgePositions = (hedges: readonly Hedge[], base: CaseOutcome): HedgePosition[] =>
  hedges.map(({ name, type, notional, years }, i) => ({
    name: name ?? `${type} ${i + 1}`,
    type,
    notional,
    years,
    value: base.hedges[i],
  }));
