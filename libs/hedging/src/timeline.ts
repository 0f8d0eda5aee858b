import type { Curve } from '#market';
import type { StrategySettings } from './settings.js';

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

export const frequenciesOf = (strategies: readonly StrategySettings[]): number[] =>
  strategies.flatMap((strategy) => ('rebalancesPerYear' in strategy ? [strategy.rebalancesPerYear] : []));

/** The fewest equal steps in a year that meet every month's end and every rebalancing. */
export const stepsPerYear = (frequencies: readonly number[]): number =>
  frequencies.reduce((steps, frequency) => (steps / gcd(steps, frequency)) * frequency, 12);

/** The dates on which anything happens. A "date" is a place in this list; 0 is today. */
export class Timeline {
  readonly stepsPerYear: number;
  /** By date: the steps from today. */
  readonly steps: number[] = [];
  readonly logDiscounts: number[];
  /** The date of each month's end, from month 0. */
  readonly monthEnds: number[] = [];

  constructor(
    readonly months: number,
    frequencies: readonly number[],
    readonly curve: Curve,
  ) {
    const perYear = (this.stepsPerYear = stepsPerYear(frequencies));
    for (let step = 0; step <= (months * perYear) / 12; step++) {
      const meets = (frequency: number): boolean => step % (perYear / frequency) === 0;
      if (meets(12)) this.monthEnds.push(this.steps.length);
      if (meets(12) || frequencies.some(meets)) this.steps.push(step);
    }
    this.logDiscounts = this.steps.map((step) => curve.logDiscount(step / perYear));
  }

  get last(): number {
    return this.steps.length - 1;
  }

  years(date: number, since = 0): number {
    return (this.steps[date] - this.steps[since]) / this.stepsPerYear;
  }

  /** Whole only at a month's end. */
  month(date: number): number {
    return (12 * this.steps[date]) / this.stepsPerYear;
  }

  forwardRate(from: number, to: number): number {
    return (this.logDiscounts[from] - this.logDiscounts[to]) / this.years(to, from);
  }

  /** The rebalancing dates from today, and then the last date. */
  every(frequency: number): number[] {
    const stride = this.stepsPerYear / frequency;
    return this.steps.flatMap((step, date) => (step % stride === 0 || date === this.last ? [date] : []));
  }
}
