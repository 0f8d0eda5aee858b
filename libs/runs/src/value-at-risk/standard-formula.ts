// The regime's capital, and how each of its risks compares with the run's own.
import { capitalStage } from '../capital/stages.js';
import type { Capital } from '../capital/figures.js';
import { mapValues } from '../common/records.js';
import type { ResultSink } from '../common/rows.js';
import type { Part } from '../parts/part.js';
import type { Outcome } from '../run-kind.js';
import type { Knowing, RiskBasis, StandardFormula } from './basis.js';
import { RISKS, type RiskName } from './factors.js';
import type { Comparison } from './figures.js';
import { hedgeGain } from './hedges.js';
import { quadrature } from './measures.js';
import { OuterScenarios, stillPoint } from './outer.js';
import type { Outgo } from './revalue.js';

/** The rows of a stage that is not the last would only be dropped. */
const NOWHERE: ResultSink = { write: () => Promise.resolve() };

function chargesOf({ market, life, tree }: Capital): StandardFormula['charges'] {
  const line = (key: string): number | undefined =>
    tree.find((each) => each.key === `bscr.market.equity.${key}`)?.value;
  return {
    interest: market.interest,
    equity: line('prices') ?? market.equity,
    volatility: line('volatility') ?? null,
    property: market.property,
    spread: market.spread,
    currency: market.currency,
    mortality: Math.max(life.mortality, life.longevity),
    lapse: life.lapse,
    expense: life.expense,
    catastrophe: life.catastrophe,
  };
}

/** The capital run's own stages, with the run's basis carried through them. */
export function standardFormulaStage(basis: Knowing<'capital'>) {
  const { parts, conclude } = capitalStage(basis.capital);
  return {
    parts: mapValues(parts as Record<string, Part>, (part): Part => ({
      ...part,
      join: () => part.join(NOWHERE),
    })),
    async conclude(joined: never): Promise<Outcome<RiskBasis>> {
      const outcome = await conclude(joined, NOWHERE);
      if ('next' in outcome) return { next: { ...basis, capital: outcome.next } };
      const { capital } = outcome.figures;
      const { regime, entity, currency, ownFunds, bscr, scr } = capital;
      const standardFormula: StandardFormula = {
        regime: regime.title,
        entity,
        currency,
        ownFunds: ownFunds.total,
        bscr,
        scr,
        charges: chargesOf(capital),
        warnings: [...outcome.warnings, ...capital.assumed],
      };
      return { next: { ...basis, capital: undefined, standardFormula } };
    },
  };
}

type Alone = Partial<Record<RiskName, { loss: number; standardError: number }>>;

/** `outgo` has each end of each risk in turn, less the outgo of a period in which nothing happens. */
export function lossesAlone(basis: Knowing<'chosen'>, { means, variances }: Outgo): Alone {
  const outer = new OuterScenarios(basis);
  const still = hedgeGain(outer.periodAt(stillPoint(basis)));
  let place = 0;
  const entries = basis.chosen.alone.map(({ risk, ends }) => {
    // With several factors, other scenarios of the same rank would have other losses, by about the proxy's miss.
    const hasSeveral = basis.factors.filter((factor) => factor.risk === risk).length > 1;
    const [high, low] = ends.map((end) => {
      const loss = means[place] - (hedgeGain(outer.periodAt(end)) - still);
      const miss = hasSeveral ? loss - end.proxy : 0;
      return { loss, standardError: quadrature(Math.sqrt(variances[place++]), end.samplingError, miss) };
    });
    return [risk, high.loss >= low.loss ? high : low] as const;
  });
  return Object.fromEntries(entries);
}

export function comparisonOf({ standardFormula }: RiskBasis, alone: Alone = {}): Comparison | undefined {
  if (!standardFormula) return undefined;
  const { regime, entity, currency, bscr, scr, charges } = standardFormula;
  const risks = (Object.keys(RISKS) as RiskName[]).map((risk) => ({
    risk,
    label: RISKS[risk],
    charge: charges[risk],
    alone: alone[risk]?.loss ?? null,
    standardError: alone[risk]?.standardError ?? null,
  }));
  return { regime, entity, currency, bscr, scr, risks };
}
