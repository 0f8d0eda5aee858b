import { ageFault, lastAge, LIMITING_AGE, type MortalityBasis, type Policy } from '#policy';
import type { Product } from '#product';
import type { PartOf } from './basis.js';

export interface MortalityCheck {
  readonly fault?: { readonly column: 'sex' | 'age'; readonly cause: string };
  /** Policies with the same `key` share one warning. */
  readonly warning?: { readonly key: string; readonly text: (policies: string) => string };
}

/** Whether a basis covers a policy's life, and what it takes for granted where it does not reach. */
export function checkMortality(
  mortality: MortalityBasis,
  policy: Policy,
  ofAnnuity: boolean,
  key = 'mortality',
): MortalityCheck {
  const { sex } = policy;
  if (mortality === 'none') {
    const text = (policies: string): string =>
      `With no mortality, the income guarantee of ${policies} is valued as an annuity certain to age ${LIMITING_AGE}.`;
    return ofAnnuity ? { warning: { key: 'annuity', text } } : {};
  }
  const table = 'makeham' in mortality ? mortality : mortality[sex];
  if (!table) return { fault: { column: 'sex', cause: `assumptions.${key} has no table for sex ${sex}` } };
  if ('makeham' in table) return {};

  const cause = ageFault(table, policy);
  if (cause) return { fault: { column: 'age', cause } };
  const lastRate = table.rates[table.rates.length - 1];
  const ageInLastMonth = Math.floor((policy.ageMonths + policy.termMonths - 1) / 12);
  const text = (policies: string): string =>
    `The table "${table.name}" ends at age ${lastAge(table)} with a rate of ${lastRate}, and the term or ` +
    `annuity of ${policies} runs past it: all who reach age ${lastAge(table) + 1} die in that month.`;
  const outlives = ofAnnuity || ageInLastMonth > lastAge(table);
  return lastRate < 1 && outlives ? { warning: { key: `closing ${table.name}`, text } } : {};
}

function checkSex(mortality: MortalityBasis, { sex }: Policy): MortalityCheck {
  const table = mortality === 'none' || 'makeham' in mortality ? undefined : mortality[sex];
  if (!table || !('madeFor' in table) || table.madeFor === sex) return {};
  const text = (policies: string): string =>
    `The table "${table.name}" is for sex ${table.madeFor}, but is used for ${policies} of sex ${sex}.`;
  return { warning: { key: `sex ${table.name}`, text } };
}

/** The holder's mortality, and that of any annuity. `product` is undefined for the shipped standard. */
export function checkLives(policy: Policy, product: Product | undefined, part: PartOf): MortalityCheck[] {
  const buysAnnuity = product ? product.assumptions.has('annuitants') : policy.livingType === 'income';
  const [holders, annuitants] = [part('mortality'), buysAnnuity ? part('annuitantMortality') : undefined];
  const checks = [checkSex(holders, policy), checkMortality(holders, policy, buysAnnuity && !annuitants)];
  if (annuitants)
    checks.push(checkSex(annuitants, policy), checkMortality(annuitants, policy, true, 'annuitantMortality'));
  return checks;
}
