import { InputError } from '#errors';
import type { Life, Mortality } from './assumptions.js';
import { monthlyRate } from './monthly.js';
import type { MortalityTable } from './mortality-table.js';

export const lastAge = (table: MortalityTable): number => table.firstAge + table.rates.length - 1;

/** The life's select rates by policy year, where the table has its issue age. */
function selectRates({ select }: MortalityTable, life: Life): readonly (number | null)[] | undefined {
  return select?.rates[Math.floor((life.ageMonths - life.durationMonths) / 12) - select.firstIssueAge];
}

const tooYoung = (table: MortalityTable, age: number): string =>
  `the table "${table.name}" has no rate at age ${age}: it starts at age ${table.firstAge}`;

/** Why the table cannot serve this life, if it cannot. Select rates may cover ages below the first ultimate one. */
export function ageFault(table: MortalityTable, life: Life): string | undefined {
  const select = selectRates(table, life);
  const isSelect = (month: number): boolean =>
    typeof select?.[Math.floor((life.durationMonths + month) / 12)] === 'number';
  const ageMonths = Math.floor(life.ageMonths);
  const age = Math.floor(ageMonths / 12);
  if (age > lastAge(table) && !isSelect(0)) {
    return `the table "${table.name}" has no rate at age ${age}: it ends at age ${lastAge(table)}`;
  }
  for (let month = 0; ageMonths + month < 12 * table.firstAge; month++) {
    if (!isSelect(month)) return tooYoung(table, Math.floor((ageMonths + month) / 12));
  }
  return undefined;
}

/** Select rates where there are any, else ultimate ones, and certain death past the last age. */
export function tableRates(table: MortalityTable, multiplier: number): Mortality['monthlyRates'] {
  const convert = (q: number): number => monthlyRate(Math.min(1, multiplier * q));
  const ultimate = Float64Array.from(table.rates, convert);
  const converted = new Map<readonly (number | null)[], Float64Array>();
  const BLANK = -1;

  function monthlySelect(life: Life): Float64Array | undefined {
    const yearly = selectRates(table, life);
    if (yearly && !converted.has(yearly)) {
      converted.set(
        yearly,
        Float64Array.from(yearly, (q) => (q === null ? BLANK : convert(q))),
      );
    }
    return yearly && converted.get(yearly);
  }

  return (life, months) => {
    const select = monthlySelect(life);
    const ageMonths = Math.floor(life.ageMonths);
    const rates = new Float64Array(months);
    // The rate holds until the next birthday or policy anniversary.
    for (let month = 0; month < months;) {
      const age = Math.floor((ageMonths + month) / 12);
      const year = Math.floor((life.durationMonths + month) / 12);
      let end = Math.min(months, 12 * (age + 1) - ageMonths);
      let rate = BLANK;
      if (select && year < select.length) {
        rate = select[year];
        end = Math.min(end, 12 * (year + 1) - life.durationMonths);
      }
      if (rate === BLANK) {
        if (age < table.firstAge) throw new InputError(tooYoung(table, age));
        rate = age > lastAge(table) ? 1 : ultimate[age - table.firstAge];
      }
      while (month < end) rates[month++] = rate;
    }
    return rates;
  };
}
