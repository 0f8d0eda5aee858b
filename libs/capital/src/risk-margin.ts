// The cost of holding capital until the book has run off.
import { pow } from '#numerics';
import { defaultCharge, type Counterparty } from './counterparties.js';
import type { Entity } from './entity.js';
import { plus, type FutureYear } from './measures.js';
import { aggregate, lifeCharge, marketCharge, mitigationOf, type Losses } from './modules.js';
import { operationalRisk } from './operational.js';
import type { Rules } from './regimes/index.js';

export interface RunOffYear {
  /** From 0, the valuation date. */
  year: number;
  life: number;
  market: number;
  /** Of reinsurers. A result of engine 2 has none. */
  default?: number;
  operational: number;
  scr: number;
  /** Its part of the risk margin. */
  cost: number;
}

const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** The reference undertaking's SCR in one year. `inForce` is the share of today's policies, with which entered modules run off. */
function capitalOf(
  rules: Rules,
  { modules = {}, inRiskMargin = {}, unavoidableMarketShare = 0, guaranteedBusiness }: Entity,
  counterparties: readonly Counterparty[],
  { bands, volumes, reinsurers }: FutureYear,
  inForce: number,
) {
  const entered = (key: keyof typeof inRiskMargin): number =>
    (modules[key] ?? 0) * (inRiskMargin[key] ?? 1) * inForce;
  const pooled = bands.reduce<Losses>((sum, band) => plus(sum, band), {});
  const exposures = { counterparties, exposures: reinsurers, receivables: { overdue: 0, other: 0 } };
  const credit = defaultCharge(rules, exposures, mitigationOf(rules, pooled), entered('default')).charge
    .value;
  const correlations = rules.correlations('bscr.correlation');
  // Each band chooses its own worst direction. What is not known by band is shared equally.
  const byBand = bands.map((losses) => {
    const share = 1 / bands.length;
    const life = lifeCharge(rules, losses, {
      disability: share * entered('disability'),
      revision: share * entered('revision'),
    });
    const otherThanInterest = Object.entries(losses).filter(([key]) => !key.startsWith('interest.'));
    const market =
      unavoidableMarketShare &&
      unavoidableMarketShare * marketCharge(rules, Object.fromEntries(otherThanInterest)).value;
    const charges =
      rules.structure.defaultRisk === 'module'
        ? [
            { key: 'market', value: market },
            { key: 'default', value: share * credit },
          ]
        : [{ key: 'market', value: market + share * credit }];
    return { life: life.value, market, bscr: aggregate([...charges, life], correlations) };
  });
  const [life, market, bscr] = (['life', 'market', 'bscr'] as const).map((key) =>
    total(byBand.map((band) => band[key])),
  );
  const operational = operationalRisk(rules, { guaranteedBusiness }, volumes, bscr).total;
  return { life, market, default: credit, operational, scr: bscr + operational };
}

/** CoC × Σ weight(t) × SCR(t) × P(t + 1), for a reference undertaking that holds this business alone. */
export function riskMarginOf(
  rules: Rules,
  entity: Entity,
  counterparties: readonly Counterparty[],
  future: readonly FutureYear[],
): { riskMargin: number; runOff: RunOffYear[] } {
  const [decay = 1, leastWeight = 1] = [
    rules.optional('riskMargin.decay'),
    rules.optional('riskMargin.decayFloor'),
  ];
  rules.follow('riskMargin.decayFormula');
  const runOff = future.map((book, year): RunOffYear => {
    const inForce = future[0].policyCount > 0 ? book.policyCount / future[0].policyCount : 0;
    const capital = capitalOf(rules, entity, counterparties, book, inForce);
    const weight = Math.max(pow(decay, year), leastWeight);
    return {
      year,
      ...capital,
      cost: rules.number('riskMargin.costOfCapital') * weight * capital.scr * book.discount,
    };
  });
  return { riskMargin: total(runOff.map(({ cost }) => cost)), runOff };
}
