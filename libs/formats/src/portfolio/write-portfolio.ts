import type { Policy } from '#policy';
import { csvLine } from '../csv-writer.js';
import type { PolicyColumn } from './columns.js';

export interface PortfolioLayout {
  readonly funds: readonly string[];
  readonly labels: readonly string[];
  /** Whether each fund has a fee_<name> column. By default it does if the first policy states a fund's fee. */
  readonly fundFees?: boolean;
}

const CELLS = {
  policy_id: (p) => p.id,
  sex: (p) => p.sex,
  age: (p) => p.ageMonths / 12,
  term_months: (p) => p.termMonths,
  duration_months: (p) => p.durationMonths,
  count: (p) => p.count,
  base_fee: (p) => p.baseFee,
  rider_fee: (p) => p.riderFee,
  death_base: (p) => p.deathBase,
  death_rule: (p) => p.deathRule,
  death_rollup: (p) => p.deathRollup,
  living_type: (p) => p.livingType,
  living_base: (p) => p.livingBase,
  living_rule: (p) => p.livingRule,
  living_rollup: (p) => p.livingRollup,
  step_years: (p) => p.stepYears,
  rollup_cap: (p) => (p.rollupCap === Infinity ? '' : p.rollupCap),
  accumulation_months: (p) => p.accumulationMonths.join(' '),
  withdrawal_rate: (p) => p.withdrawalRate,
  withdrawal_balance: (p) => p.withdrawalBalance,
  annuity_rate: (p) => p.annuityRate,
  surrender_floor: (p) => p.surrenderFloor,
  account_value: (p) => p.holdings.find(({ fund }) => fund === null)?.value ?? '',
} satisfies Partial<Record<PolicyColumn, (policy: Policy) => string | number>>;

/** A book as lines of CSV in the in-force columns. It throws if a holding has no column to go in. */
export function* portfolioCsv(
  policies: Iterable<Policy>,
  { funds, labels, fundFees }: PortfolioLayout,
): Iterable<string> {
  const header = (feeFunds: readonly string[]): string =>
    csvLine([
      ...Object.keys(CELLS),
      ...funds.map((fund) => `fund_${fund}`),
      ...feeFunds.map((fund) => `fee_${fund}`),
      ...labels,
    ]);
  const cells = Object.values(CELLS);
  let feeFunds: readonly string[] | undefined;
  for (const policy of policies) {
    if (!feeFunds) {
      feeFunds = (fundFees ?? policy.holdings.some(({ fee }) => fee !== undefined)) ? funds : [];
      yield header(feeFunds);
    }
    const held = new Map(policy.holdings.map((holding) => [holding.fund, holding]));
    for (const { fund, fee } of policy.holdings) {
      const placed =
        fund === null
          ? held.size === 1 && fee === undefined
          : (fee === undefined ? funds : feeFunds).includes(fund);
      if (!placed || held.size < policy.holdings.length) {
        throw new Error(`The layout has no column for a holding of policy ${policy.id}, or for its fee`);
      }
    }
    yield csvLine([
      ...cells.map((cell) => cell(policy)),
      ...funds.map((fund) => held.get(fund)?.value ?? ''),
      ...feeFunds.map((fund) => held.get(fund)?.fee ?? ''),
      ...labels.map((label) => (Object.hasOwn(policy.labels, label) ? policy.labels[label] : '')),
    ]);
  }
  if (!feeFunds) yield header([]);
}
