import { isDerivative, resetsItsStrike, shareOfYear, type Rules } from '#capital';
import { isMarketModel } from '#market';
import type { Product } from '#product';
import { listOf } from '../common/wording.js';
import { contractsOf } from '../products/basis.js';
import { meanTermYears, variesByTerm } from '../shocks/shocked-market.js';
import type { CapitalBasis } from './basis.js';
import type { CapitalCases } from './cases.js';

/** Its charges and guarantees would go on as if the premiums were paid, so it cannot be valued without them. */
export const cannotStopPremiums = ({ flows, builtIns }: Product): boolean =>
  flows.some(({ verb }) => verb === 'receive') && !builtIns.has('beyond_boundary');

/** What is taken for granted of a book, where that could move a figure. */
export function bookAssumptions(basis: CapitalBasis, rules: Rules, cases: CapitalCases): string[] {
  const { hedges, market, scenarios, entity, assumptions } = basis;
  const short = hedges.filter((hedge) => shareOfYear(hedge) < 1);
  const [resetting, unnamed] = [
    short.filter(resetsItsStrike),
    hedges.filter((hedge) => isDerivative(hedge) && !hedge.counterparty),
  ];
  const simulated = 'reading' in scenarios ? undefined : scenarios;
  const byTerm = cases.market.find(({ key }) => key === 'equity.volatility')?.case.impliedVolatility;
  const atOneTerm =
    (byTerm &&
      variesByTerm(byTerm) &&
      simulated?.models.some(
        (model, i) => byTerm.reaches[i] && isMarketModel(model) && model.type !== 'black-scholes',
      )) ||
    (simulated?.rates &&
      ['', 'Added'].some((form) =>
        Array.isArray(rules.regime.parameters[`interest.volatility${form}`]?.value),
      ));
  const unstoppable = [
    ...new Set(
      contractsOf(basis)
        .filter(({ product }) => cannotStopPremiums(product))
        .map(({ product }) => product.name),
    ),
  ];
  const notes = [
    unstoppable.length > 0 &&
      `The expected profit in future premiums leaves out ${listOf(unstoppable, 'and')}, in which no formula reads beyond_boundary to say what stops with the premiums.`,
    entity.expenses === undefined &&
      "With no entity.expenses, the first projected year's expenses stand for the last twelve months'.",
    !entity.guaranteedBusiness &&
      'With no entity.guaranteedBusiness, policies with guarantees take the operational charge of linked business.',
    !assumptions.overheads &&
      Boolean(assumptions.expenses?.perPolicy) &&
      'With no assumptions.overheads, all of a policy’s expenses leave with it in a mass lapse.',
    unnamed.length > 0 &&
      entity.modules?.default === undefined &&
      `Derivatives with no counterparty bear no default charge: ${unnamed.length} of them.`,
    short.length > resetting.length &&
      `Hedges with under a year to run that are not rolled count pro rata: ${short.length - resetting.length} of them.`,
    resetting.length > 0 &&
      `Rolled options with under a year to run count pro rata, since their strikes are taken to reset: ${resetting.length} of them. Give rolled: same-strike if they do not.`,
    rules.has('interest.ufrShift') &&
      !('tail' in market.curve) &&
      'The curve has no forward-convergence extrapolation, so the rate shocks extrapolate again from its own rates, with the parameter interest.liquidWeights.',
    !simulated &&
      cases.market.some(({ case: shock }) => shock.curve && !shock.scenarios) &&
      "With no shockedScenarios for the rate shocks, the file's scenarios are moved onto each shocked curve.",
    rules.structure.volatilityShocks &&
      !cases.market.some(({ key }) => key === 'interest.volatility') &&
      (simulated
        ? 'Interest rates are not stochastic, so their volatility bears no charge.'
        : 'With no shockedScenarios for interest.volatility, it bears no charge.'),
    Boolean(atOneTerm) &&
      `A model with one volatility for all terms takes the stress at the policies' mean term, ${meanTermYears(basis).toFixed(1)} years.`,
  ];
  return notes.filter((note) => note !== false);
}
