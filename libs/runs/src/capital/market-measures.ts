// The book with its hedges and reinsurers under each market shock, and what those owe it.
import {
  cededOutgo,
  cededTo,
  isDerivative,
  probabilityOf,
  recognisedGains,
  plus,
  type CreditExposure,
  type CreditRisk,
  type Losses,
  type Rules,
  type ShockMeasure,
} from '#capital';
import { curveFrom } from '#market';
import { mapFlows } from '#policy';
import { sum } from '../shocks/figures.js';
import { outgoChange, type CaseOutcome } from '../shocks/join.js';
import type { Stressed } from '../shocks/stages.js';
import type { CapitalBasis } from './basis.js';
import type { TreatyFigures } from './figures.js';

export interface MarketMeasure {
  readonly measure: ShockMeasure;
  /** What counts of each position's gain. */
  readonly gains: readonly number[];
}

export function marketMeasure(
  { hedges, reinsurance = [] }: CapitalBasis,
  { figures: { totals }, base, recoverables }: Stressed & { recoverables: number },
  key: string,
  outcome: CaseOutcome,
): MarketMeasure {
  const gains = recognisedGains(
    hedges,
    outcome.hedges.map((value, i) => value - base.hedges[i]),
  );
  const ceded = reinsurance.map((treaty) => ({
    reinsurer: treaty.reinsurer,
    amount: cededOutgo([treaty], outcome.flows),
  }));
  const outgo = outgoChange(outcome);
  const measure = {
    key,
    policies: totals.policies,
    assets: totals.accountValue + sum(base.hedges),
    liabilities: totals.bestEstimate - recoverables,
    liabilityChange: outcome.accountValue + outgo,
    loss: outgo - sum(gains) - sum(ceded.map(({ amount }) => amount)),
    hedgeGain: sum(gains.filter((_, i) => !hedges[i].isAsset)),
    ceded,
    standardError: outcome.standardErrors.bestEstimate,
  };
  return { measure, gains };
}

/** Expected default is ½ × PD / (1 − PD) × duration × the recoverable, if that is an asset. */
export function treatyFigures(
  basis: CapitalBasis,
  rules: Rules,
  { totals, cashFlows = [] }: Stressed['figures'],
): TreatyFigures[] {
  const curve = curveFrom(basis.market.curve);
  return (basis.reinsurance ?? []).map((treaty, i) => {
    const { name = `${treaty.type} ${i + 1}`, reinsurer, type } = treaty;
    const ceded = treaty.type === 'mass-lapse' ? -treaty.premium : cededOutgo([treaty], totals);
    const party = basis.counterparties?.find((each) => each.name === reinsurer);
    const probability = party ? Math.min(0.5, probabilityOf(rules, party)) : 0;
    const weighted = cashFlows.map(
      (year, t) =>
        (t + 0.5) *
        curve.discount(t + 0.5) *
        cededOutgo(
          [treaty],
          mapFlows((flow) => year[flow].mean),
        ),
    );
    const expectedDefault =
      ceded > 0 ? Math.max(0, ((0.5 * probability) / (1 - probability)) * sum(weighted)) : 0;
    return { name, reinsurer, type, ceded, expectedDefault, recoverable: ceded - expectedDefault };
  });
}

/** `shocks` are those that count, life and market. */
export function creditRiskOf(
  { hedges, counterparties = [] }: CapitalBasis,
  values: readonly number[],
  market: readonly MarketMeasure[],
  treaties: readonly TreatyFigures[],
  shocks: readonly ShockMeasure[],
): CreditRisk {
  const exposures = new Map<string, CreditExposure>();
  function add(key: string, more: CreditExposure): void {
    const known = exposures.get(key);
    exposures.set(
      key,
      known ? { ...known, value: known.value + more.value, gains: plus(known.gains, more.gains) } : more,
    );
  }
  const receivables = { overdue: 0, other: 0 };
  hedges.forEach((hedge, i) => {
    const { counterparty, clearing = 'unmargined' } = hedge;
    if (hedge.type === 'receivable')
      receivables[hedge.overdue ? 'overdue' : 'other'] += Math.max(0, values[i]);
    else if (counterparty !== undefined) {
      const kind = isDerivative(hedge) ? clearing : 'cash';
      const gains: Losses = Object.fromEntries(market.map(({ measure, gains }) => [measure.key, gains[i]]));
      const isNetted =
        kind !== 'cash' && counterparties.some(({ name, netting }) => netting && name === counterparty);
      add(isNetted ? `${kind} ${counterparty}` : String(i), { counterparty, kind, value: values[i], gains });
    }
  });
  for (const counterparty of new Set(treaties.map(({ reinsurer }) => reinsurer))) {
    const value = sum(
      treaties.filter(({ reinsurer }) => reinsurer === counterparty).map(({ recoverable }) => recoverable),
    );
    add(`reinsurance ${counterparty}`, {
      counterparty,
      kind: 'reinsurance',
      value,
      gains: cededTo(counterparty, shocks),
    });
  }
  return { counterparties, exposures: [...exposures.values()], receivables };
}
