import { expm1, log1p } from '#numerics';
import type { Mortality } from './assumptions.js';
import { monthlyRate } from './monthly.js';

/** Yearly rates of fall in mortality. Past its edges, the nearest age or year applies. */
export interface ImprovementScale {
  readonly firstAge: number;
  /** Only for a scale that varies by calendar year. */
  readonly firstYear?: number;
  /** `rates[i][k]` takes age `firstAge + i` from year `firstYear + k − 1` to the next. */
  readonly rates: readonly (readonly number[])[];
}

export interface Improvement {
  /** The calendar year that the unimproved rates are for. */
  readonly baseYear: number;
  /** 12 × year + month (from 0) in which the projection starts. */
  readonly firstMonth: number;
  readonly M: ImprovementScale;
  readonly F: ImprovementScale;
}

/** The calendar month that holds most of the first month after a date. */
export function firstCalendarMonth(isoDate: string): number {
  const [year, month, day] = isoDate.split('-').map(Number);
  return 12 * year + month - (day > 15 ? 0 : 1);
}

const nearest = <T>(values: readonly T[], i: number): T =>
  values[Math.max(0, Math.min(values.length - 1, i))];

/** q(x, y) = q(x) × Π (1 − improvement(x, t)) over t = baseYear + 1 … y. Certain death stays certain. */
export function improved(
  rates: Mortality['monthlyRates'],
  { firstAge, firstYear = 0, rates: scale }: ImprovementScale,
  { baseYear, firstMonth }: Pick<Improvement, 'baseYear' | 'firstMonth'>,
): Mortality['monthlyRates'] {
  const factors = new Map<number, number>();
  function factor(age: number, year: number): number {
    const key = 1000 * year + age;
    let product = factors.get(key);
    if (product !== undefined) return product;
    const kept = (t: number): number => 1 - nearest(nearest(scale, age - firstAge), t - firstYear);
    product = 1;
    for (let t = baseYear + 1; t <= year; t++) product *= kept(t);
    for (let t = baseYear; t > year; t--) product /= kept(t);
    factors.set(key, product);
    return product;
  }

  return (life, months) => {
    const base = rates(life, months);
    const result = new Float64Array(months);
    for (let month = 0, last = NaN; month < months; month++) {
      const scaling = factor(
        Math.floor((life.ageMonths + month) / 12),
        Math.floor((firstMonth + month) / 12),
      );
      if (scaling === last && base[month] === base[month - 1]) result[month] = result[month - 1];
      else if (scaling === 1 || base[month] === 1) result[month] = base[month];
      else result[month] = monthlyRate(Math.min(1, -scaling * expm1(12 * log1p(-base[month]))));
      last = scaling;
    }
    return result;
  };
}
