import { ageFault, lastAge, LIMITING_AGE, type MortalityBasis, type Policy } from '#policy';

export interface MortalityCheck {
  readonly fault?: { readonly column: 'sex' | 'age'; readonly cause: string };
  /** Policies with the same `key` share one warning. */
  readonly warning?: { readonly key: string; readonly text: (policies: string) => string };
}

/** Whether a basis covers a policy's life, and what it takes for granted where it does not reach. */
export function checkMortality(mortality: MortalityBasis, policy: Policy): MortalityCheck {
  const { sex, livingType } = policy;
  if (mortality === 'none') {
    const text = (policies: string): string =>
      `With no mortality, the income guarantee of ${policies} is valued as an annuity certain to age ${LIMITING_AGE}.`;
    return livingType === 'income' ? { warning: { key: 'annuity', text } } : {};
  }
  const table = 'makeham' in mortality ? mortality : mortality[sex];
  if (!table) return { fault: { column: 'sex', cause: `assumptions.mortality has no table for sex ${sex}` } };
  if ('makeham' in table) return {};

  const cause = ageFault(table, policy);
  if (cause) return { fault: { column: 'age', cause } };
  const lastRate = table.rates[table.rates.length - 1];
  const ageInLastMonth = Math.floor((policy.ageMonths + policy.termMonths - 1) / 12);
  const text = (policies: string): string =>
    `The table "${table.name}" ends at age ${lastAge(table)} with a rate of ${lastRate}, and the term or ` +
    `annuity of ${policies} runs past it: all who reach age ${lastAge(table) + 1} die in that month.`;
  const outlives = livingType === 'income' || ageInLastMonth > lastAge(table);
  return lastRate < 1 && outlives ? { warning: { key: `closing ${table.name}`, text } } : {};
}
