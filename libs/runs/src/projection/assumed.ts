// What a projection does not model, and what it takes for granted.
import { isDerivative } from '#capital';
import { listOf } from '../common/wording.js';
import { yearsAfter, type PlanBasis } from './basis.js';
import type { ProjectionSpec } from './schema.js';

const HELD = [
  'modules',
  'elsewhere',
  'adjustments',
  'lossAbsorption',
  'addOn',
  'otherBusiness',
  'operatingExpenses',
] as const;

export function planWarnings(
  spec: ProjectionSpec,
  { today, paths, regimeChange, overheads }: PlanBasis,
): string[] {
  const { plan, valuationDate } = spec;
  const { entity, reinsurance = [] } = today;
  const change = plan.regimeChange;
  const years = paths.flatMap((path) => path.years);
  const held = HELD.filter((key) => entity[key]).map((key) => `entity.${key}`);
  const { name, appliesTo } = (regimeChange ?? today).regime;
  const { restrictedTier1, tier2, tier3 } = entity.ownFunds ?? {};
  const hasDebt = [
    restrictedTier1,
    tier2,
    tier3,
    ...years.flatMap(({ raised }) => [raised.restrictedTier1, raised.tier2, raised.tier3]),
  ].some(Boolean);
  return [
    held.length > 0 &&
      `These are not projected: they keep today's amounts, and make no profit: ${listOf(held, 'and')}.`,
    appliesTo !== undefined &&
      appliesTo < yearsAfter(valuationDate, plan.years) &&
      `The regime ${name} applies only to ${appliesTo}, but is used in every later year. Give plan.regimeChange.`,
    regimeChange?.regime.parameters['interest.ufrShift'] !== undefined &&
      !change?.extrapolation &&
      "With no plan.regimeChange.extrapolation, the curve is extrapolated as today's is under the later regime too.",
    change !== undefined &&
      today.market.basicCurve !== undefined &&
      change.volatilityAdjustment === undefined &&
      "With no plan.regimeChange.volatilityAdjustment, today's stands under the later regime too.",
    change !== undefined &&
      spec.parameterFile !== undefined &&
      !change.parameterFile &&
      `The parameterFile is for ${spec.regime}, so ${change.regime} does not take it. Give plan.regimeChange.parameterFile.`,
    hasDebt && plan.debtCoupon === undefined && 'With no plan.debtCoupon, subordinated debt costs nothing.',
    reinsurance.some(({ type }) => type === 'mass-lapse') &&
      years.some(({ experience }) => experience.massLapse > 0) &&
      "A mass-lapse treaty lowers each year's SCR, but no recovery is counted for a path's own mass lapse.",
    overheads?.years !== undefined &&
      plan.newBusiness !== undefined &&
      `The overheads end ${overheads.years} years after the valuation date, although new business goes on.`,
  ].filter((note) => note !== false);
}

export function planAssumptions({ plan }: ProjectionSpec, { today, paths }: PlanBasis): string[] {
  const { entity, hedges, reinsurance = [], scenarios } = today;
  const unstated = plan.paths
    .filter(({ symmetricAdjustment }) => symmetricAdjustment === undefined)
    .map(({ name }) => name);
  return [
    "A path's experience changes what happens in its year, and not the assumptions of later valuations.",
    'Profits are added to the other net assets, which bear no capital charge.',
    unstated.length > 0 &&
      `The symmetric adjustment stays at today's on these paths: ${listOf(unstated, 'and')}.`,
    !entity.tax && 'With no entity.tax, profits bear no tax.',
    entity.tax?.provisions !== undefined && 'The provisions for tax stay the same multiple of the accounts.',
    entity.tax?.futureProfits !== undefined &&
      "The future profits that support deferred tax stay at today's amount.",
    entity.expenses !== undefined &&
      "Later operational risk is on each year's own expenses, and on whatever entity.expenses has beyond those of the first.",
    hedges.some(
      (hedge) => isDerivative(hedge) && (hedge.rolled || paths.some(({ hedging }) => hedging === 'renewed')),
    ) &&
      'A hedge is renewed for the same number of units and the same term, at no dealing cost, whatever the size of the book.',
    (hedges.length > 0 || reinsurance.length > 0) &&
      "No issuer or counterparty defaults, and ratings, spreads and collateral stay at today's.",
    plan.newBusiness !== undefined && reinsurance.length > 0 && 'The treaties cover the new business too.',
    scenarios.models.some(({ type }) => /heston|bates|regime/.test(type)) &&
      "A model with a state, such as its variance, starts each later valuation in today's, times the path's volatility.",
  ].filter((note) => note !== false);
}
