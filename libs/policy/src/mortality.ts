import { InputError } from '#errors';
import type { Life, Mortality } from './assumptions.js';
import { improved, type Improvement } from './improvement.js';
import { type Makeham, makehamRates } from './makeham.js';
import { cachedSequence } from './monthly.js';
import type { MortalityTable } from './mortality-table.js';
import { type Sex, SEXES } from './policy.js';
import { type MortalityShock, withCatastrophe } from './mortality-shock.js';
import { lastAge, tableRates } from './table-rates.js';

/** A life annuity's last payment falls at or before this age, unless a table runs further. */
export const LIMITING_AGE = 130;

export type MortalitySource = MortalityTable | { readonly makeham: Makeham };

export type MortalityBasis =
  | 'none'
  | (({ readonly makeham: Makeham } | { readonly M?: MortalitySource; readonly F?: MortalitySource }) & {
      readonly multiplier?: number;
      readonly improvement?: Improvement;
    });

interface DeathRates {
  readonly monthly: Mortality['monthlyRates'];
  /** Without any catastrophe. */
  readonly lasting?: Mortality['monthlyRates'];
  readonly limitingAge: number;
}

const zeros = cachedSequence(() => 0);

function deathRates(basis: MortalityBasis, sex: Sex, factor: number): DeathRates | undefined {
  if (basis === 'none') {
    return { monthly: (_life, months) => zeros(0, months), limitingAge: LIMITING_AGE };
  }
  const { multiplier = 1 } = basis;
  const source = 'makeham' in basis ? basis : basis[sex];
  if (source === undefined) return undefined;
  const { improvement } = basis;
  const monthly =
    'makeham' in source
      ? makehamRates(source.makeham, multiplier, factor)
      : tableRates(source, multiplier * factor);
  return {
    monthly: improvement ? improved(monthly, improvement[sex], improvement) : monthly,
    limitingAge: 'makeham' in source ? LIMITING_AGE : Math.max(LIMITING_AGE, lastAge(source) + 2),
  };
}

function shockedRates(basis: MortalityBasis, sex: Sex, shock: MortalityShock): DeathRates | undefined {
  const rates = deathRates(basis, sex, shock.factor ?? 1);
  if (!rates) return undefined;
  const lasting = shock.improvement
    ? improved(rates.monthly, { firstAge: 0, rates: [[shock.improvement]] }, { baseYear: 0, firstMonth: 0 })
    : rates.monthly;
  return { ...rates, lasting, monthly: withCatastrophe(lasting, shock) };
}

export function createMortality(basis: MortalityBasis, shock: MortalityShock = {}): Mortality {
  const bySex = new Map(SEXES.map((sex) => [sex, shockedRates(basis, sex, shock)]));
  function ratesFor({ sex }: Life): DeathRates {
    const rates = bySex.get(sex);
    if (!rates) throw new InputError(`there is no mortality table for sex ${sex}`);
    return rates;
  }

  return {
    monthlyRates: (life, months) => ratesFor(life).monthly(life, months),
    catastrophe(life, months) {
      const { monthly, lasting = monthly } = ratesFor(life);
      if (lasting === monthly) return zeros(0, months);
      const usual = lasting(life, months);
      return monthly(life, months).map((rate, i) => Math.max(rate - usual[i], 0));
    },
    yearlySurvival(life, month) {
      const { monthly, limitingAge } = ratesFor(life);
      const years = Math.max(0, Math.floor((12 * limitingAge - life.ageMonths - month) / 12));
      const rates = monthly(life, month + 12 * years);
      const survival = new Float64Array(years + 1);
      let alive = 1;
      let year = 0;
      for (let j = month; year <= years && alive > 0;) {
        survival[year++] = alive;
        for (const end = Math.min(j + 12, rates.length); j < end; j++) alive *= 1 - rates[j];
      }
      return survival.subarray(0, year);
    },
  };
}
