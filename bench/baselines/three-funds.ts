// Hands `threeFundRatchets` and `threeFundEndowments` to the C and NumPy baselines. Laying it out is not counted in their time.
import type { ScenarioSet } from '#market';
import { CASH_FLOWS, type CashFlow } from '#projection';
import type { Workload } from '../workloads.js';
import type { Program } from './tools.js';

export interface BaselineResult {
  readonly seconds: number;
  /** The book's totals in each scenario. */
  readonly totals: readonly Record<CashFlow, number>[];
}

/**
 * Doubles, in this order: the sizes and the lapse formula; monthly growth by fund, month and scenario; deflators by
 * month and scenario; each policy's terms; and death rates, lapse rates and expenses, each by policy and month.
 */
function layOut({ policies, basis }: Workload, set: ScenarioSet, scenarios: number): Buffer {
  const { months, levels, deflators } = set;
  const { dynamic } = basis.assumptionsFor(policies[0]).lapse;
  if (!dynamic) throw new Error('the baselines need dynamic lapses');
  const byMonth = (value: (at: number) => number): Float64Array =>
    Float64Array.from({ length: months * scenarios }, (_, i) =>
      value((i % scenarios) * (months + 1) + Math.floor(i / scenarios) + 1),
    );
  const growth = policies[0].holdings.map((holding) => {
    const { weights, fee } = basis.market.fund(holding.fund);
    return byMonth(
      (at) =>
        weights.reduce((sum, w, i) => sum + (w * levels[i][at]) / levels[i][at - 1], 0) * Math.exp(-fee / 12),
    );
  });
  const terms = policies.map(
    ({ holdings, deathBase, count, durationMonths, baseFee, riderFee, terms: own }) => {
      const values = holdings.map(({ value }) => value);
      if (own)
        return Float64Array.of(...values, Number(own.premium), Number(own.guaranteed), count, durationMonths);
      const charges = baseFee + riderFee;
      const feesPerRate = Math.expm1(charges / 12) / charges;
      return Float64Array.of(
        ...values,
        deathBase,
        count,
        11 - (durationMonths % 12),
        Math.exp(-charges / 12),
        feesPerRate * riderFee,
        feesPerRate * baseFee,
      );
    },
  );
  const parts = [
    Float64Array.of(
      policies.length,
      scenarios,
      months,
      dynamic.slope,
      dynamic.trigger,
      dynamic.min,
      dynamic.max,
    ),
    ...growth,
    byMonth((at) => deflators[at]),
    ...terms,
    ...policies.map((policy) => basis.assumptionsFor(policy).mortality.monthlyRates(policy, months)),
    ...policies.map((policy) => basis.assumptionsFor(policy).lapse.monthlyRates(policy, months)),
    ...policies.map((policy) => basis.assumptionsFor(policy).expenses.monthlyAmounts(months)),
  ];
  return Buffer.concat(parts.map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength)));
}

/** The program prints its least processor time, then each cash flow by scenario. */
export function valueByProgram(
  program: Program,
  workload: Workload,
  set: ScenarioSet,
  scenarios: number,
): BaselineResult {
  const [seconds, ...sums] = program.run(layOut(workload, set, scenarios)) as number[];
  const totals = Array.from({ length: scenarios }, (_, s) => {
    const flows = CASH_FLOWS.map((flow, i) => [flow, sums[i * scenarios + s]]);
    return Object.fromEntries(flows) as Record<CashFlow, number>;
  });
  return { seconds, totals };
}
