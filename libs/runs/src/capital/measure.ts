// From what a run has joined to the book's measures.
import { byKey, countedShocks, riskMarginOf, type Book, type Rules, type ShockMeasure } from '#capital';
import { mapFlows } from '#policy';
import type { Case } from '../shocks/basis.js';
import { sum } from '../shocks/figures.js';
import { outgoChange, type CaseOutcome } from '../shocks/join.js';
import type { Stressed } from '../shocks/stages.js';
import type { CapitalBasis } from './basis.js';
import type { CapitalCases } from './cases.js';
import type { BookMeasures } from './figures.js';
import { grossYears } from './gross-flows.js';
import { MASS_LAPSE } from './life-losses.js';
import { creditRiskOf, marketMeasure, treatyFigures } from './market-measures.js';
import { futureOf, jackknifeError, type Today } from './run-off/future.js';
import type { SampledYear } from './run-off/part.js';
import type { CapitalTally } from './tally.js';

interface Gathered {
  readonly cases: CapitalCases;
  readonly tally: CapitalTally;
  readonly stressed: Stressed;
  readonly sampled: readonly SampledYear[];
  readonly ownExpenses?: readonly number[];
}

const outcomeUnder = ({ cases, stressed }: Gathered, shock: Case): CaseOutcome =>
  stressed.outcomes[cases.all.indexOf(shock)];

/** The sum of the policies' standard errors bounds that of their sum, but the book's own often gives a tighter bound. */
function lifeMeasures(rules: Rules, gathered: Gathered): ShockMeasure[] {
  const { cases, tally, stressed } = gathered;
  const { standardErrors, totals } = stressed.figures;
  const measures = tally.life.measures();
  const factors = new Map(
    countedShocks(measures, false).map(({ key, policies, standardError: error }, k) => {
      if (key !== MASS_LAPSE) {
        // Those that count are also the whole book less the rest.
        const whole = outcomeUnder(gathered, cases.life.shocks[k].case).standardErrors.bestEstimate;
        return [
          key,
          error > 0 ? Math.min(1, (whole + Math.max(0, tally.life.errors[k] - error)) / error) : 1,
        ];
      }
      return [key, policies === totals.policies ? 0 : 1];
    }),
  );
  // A policy's own error covers only its guarantee, so under mass lapse the book's stands in for that of its fees and expenses.
  const ofBook =
    factors.get(MASS_LAPSE) === 0
      ? standardErrors.bestEstimate
      : standardErrors.baseFees + standardErrors.expenses;
  const share = rules.number(MASS_LAPSE);
  const hurt = measures.filter(({ key, liabilityChange }) => key === MASS_LAPSE && liabilityChange > 0);
  return measures.map((shock) => ({
    ...shock,
    standardError:
      shock.standardError * (factors.get(shock.key) ?? 1) +
      (hurt.includes(shock) ? (share * ofBook) / hurt.length : 0),
  }));
}

export function measure(basis: CapitalBasis, rules: Rules, gathered: Gathered): BookMeasures {
  const { cases, tally, stressed, sampled, ownExpenses } = gathered;
  const { entity, counterparties = [] } = basis;
  const { totals, cashFlows = [] } = stressed.figures;
  const treaties = treatyFigures(basis, rules, stressed.figures);
  const recoverables = sum(treaties.map(({ recoverable }) => recoverable));
  const [market, translations] = [cases.market, cases.translations].map((list) =>
    list.map((each) =>
      marketMeasure(basis, { ...stressed, recoverables }, each.key, outcomeUnder(gathered, each.case)),
    ),
  );
  const shocks = [...market.map((each) => each.measure), ...lifeMeasures(rules, gathered)];
  // Each product is one group of risks, within which losses offset profits.
  const products = tally.products.map((each) => ({
    ...each,
    profitInFuturePremiums: Math.max(0, each.profitInFuturePremiums),
  }));
  const total = <Key extends string>(items: readonly Record<Key, number>[], key: Key): number =>
    sum(items.map((item) => item[key]));
  const unadjusted = cases.basicLife?.base && outcomeUnder(gathered, cases.basicLife.base);
  const yearlyExpenses = (ownExpenses ?? cashFlows.map(({ expenses }) => expenses.mean)).map((amount) =>
    Math.max(0, amount),
  );
  // Where the policies' expenses hold other flows, their numbers divide them better.
  const by = ownExpenses ? 'policyCount' : 'expenses';
  const linkedShare =
    entity.guaranteedBusiness === 'other' && totals[by] !== 0 ? tally.withoutGuarantees[by] / totals[by] : 1;
  const book: Book = {
    accountValue: totals.accountValue,
    bestEstimate: totals.bestEstimate,
    guaranteed: totals.bestEstimate - tally.withoutGuarantees.bestEstimate,
    capitalAtRisk: total(products, 'capitalAtRisk'),
    expenses: entity.expenses ?? Math.max(0, Math.min(1, linkedShare) * yearlyExpenses[0]),
    hedges: sum(stressed.base.hedges),
    recoverables,
    cededWithoutGuarantees: tally.withoutGuarantees.ceded,
    expectedDefault: total(treaties, 'expectedDefault'),
    adjustments: total(entity.adjustments ?? [], 'amount'),
    surrenderValue: total(products, 'surrenderValue'),
    surrenderable: tally.surrenderable,
    profitInFuturePremiums: total(products, 'profitInFuturePremiums'),
    withAdjustment: unadjusted ? totals.bestEstimate : 0,
    adjustmentBenefit: unadjusted ? outgoChange(unadjusted) : 0,
  };
  const today: Today = {
    life: tally.basicLife.measures(),
    market: byKey(market.map((each) => each.measure)),
    volumes: { accountValue: book.accountValue, expenses: book.expenses, guaranteed: book.guaranteed },
    flows: mapFlows((flow) => totals[flow] + (unadjusted?.flows[flow] ?? 0)),
    sampled: tally.sampled.map(({ life, accountValue }) => ({ life: life.measures(), accountValue })),
    years: cashFlows.map((_, t) => ({
      expenses: yearlyExpenses[t],
      policyCount: t === 0 ? totals.policyCount : cashFlows[t - 1].inForce.mean,
    })),
  };
  return {
    ...creditRiskOf(
      basis,
      stressed.base.hedges,
      market,
      treaties,
      countedShocks(shocks, rules.structure.lapse === 'combined'),
    ),
    book,
    shocks,
    future: futureOf(basis, rules, today, sampled),
    riskMarginError: jackknifeError(
      (leftOut) =>
        riskMarginOf(rules, entity, counterparties, futureOf(basis, rules, today, sampled, leftOut))
          .riskMargin,
    ),
    translations: translations.map((each) => each.measure),
    cashFlows: grossYears(
      stressed.figures,
      basis.reinsurance ?? [],
      book.expectedDefault > 0
        ? 1 - book.expectedDefault / sum(treaties.map(({ ceded }) => Math.max(0, ceded)))
        : 1,
    ),
    hasHedges: basis.hedges.some(({ isAsset }) => !isAsset),
    treaties,
    products,
    adjustments: entity.adjustments ?? [],
  };
}
