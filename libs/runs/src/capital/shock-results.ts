import { labelOfRisk, recognisedGain, type PrescribedShock, type Rules } from '#capital';
import { sum } from '../shocks/figures.js';
import { outgoChange, type CaseOutcome } from '../shocks/join.js';
import type { Stressed } from '../shocks/stages.js';
import type { CapitalBasis } from './basis.js';
import type { ShockResult } from './figures.js';
import { MASS_LAPSE, type LifeSelection, type Selection } from './selection.js';

const labelOf = (key: string): string =>
  key
    .split('.')
    .filter((part) => part !== 'all')
    .map(labelOfRisk)
    .map((word, i) => (i > 0 && /^[A-Z][a-z]+( [a-z\d]+)?$/.test(word) ? word.toLowerCase() : word))
    .join(', ');

function marketResult(
  basis: CapitalBasis,
  { figures: { totals }, base }: Stressed,
  key: string,
  outcome: CaseOutcome,
) {
  const gain = sum(basis.hedges.map((hedge, i) => recognisedGain(hedge, outcome.hedges[i] - base.hedges[i])));
  const assets = totals.accountValue + sum(base.hedges);
  const outgo = outgoChange(outcome);
  return {
    key,
    label: labelOf(key),
    policies: totals.policies,
    assets: { before: assets, after: assets + outcome.accountValue + gain },
    liabilities: { before: totals.bestEstimate, after: totals.bestEstimate + outcome.accountValue + outgo },
    loss: outgo - gain,
    standardError: outcome.standardErrors.bestEstimate,
  };
}

const lifeResult = (key: string, selection: Selection, standardError: number): ShockResult => ({
  key,
  label: labelOf(key),
  policies: selection.policies,
  assets: { before: selection.accountValue, after: selection.accountValue },
  liabilities: { before: selection.bestEstimate, after: selection.bestEstimate + selection.loss },
  loss: selection.loss,
  standardError,
});

export function shockResults(
  basis: CapitalBasis,
  rules: Rules,
  shocks: readonly PrescribedShock[],
  stressed: Stressed,
  selection: LifeSelection,
): ShockResult[] {
  const results = shocks.map(({ key, shock }, i) => {
    const outcome = stressed.outcomes[i];
    if (!shock.assumptions) return marketResult(basis, stressed, key, outcome);
    const whole = selection.whole(key);
    const counted = rules.structure.wholeBookShocks.includes(key) ? whole : selection.hurt(key);
    // Those that count are also the whole book less the rest, which gives the tighter bound when the rest are few.
    const byRest = outcome.standardErrors.bestEstimate + Math.max(0, whole.error - counted.error);
    return lifeResult(key, counted, Math.min(counted.error, byRest));
  });

  // A policy's own error covers only its guarantee, so the book's stands in for that of its fees and expenses.
  const mass = selection.hurt(MASS_LAPSE);
  const { baseFees, expenses, bestEstimate } = stressed.figures.standardErrors;
  const share = mass.policies && rules.number(MASS_LAPSE);
  const everyPolicy = mass.policies === stressed.figures.totals.policies;
  const more = [
    lifeResult(
      MASS_LAPSE,
      mass,
      everyPolicy ? share * bestEstimate : mass.error + share * (baseFees + expenses),
    ),
  ];
  if (rules.structure.lapse === 'combined') {
    const level = selection.hurt('lapse.up', 'lapse.down');
    more.push(lifeResult('lapse.level', level, level.error));
  }
  return results.flatMap((result) => (result.key === 'lapse.down' ? [result, ...more] : result));
}
