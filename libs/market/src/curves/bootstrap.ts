import { InputError } from '#errors';
import { exp } from '#numerics';
import { flatCurve, zeroCurve, type ZeroRates } from '../curve.js';
import type { Instrument } from './instruments.js';

/** The zero rates that reprice each instrument, with the forward rate level between their terms. */
export function bootstrap(instruments: readonly Instrument[]): ZeroRates {
  const [terms, rates]: number[][] = [[], []];
  for (const { term, price, payments } of instruments) {
    const start = terms.at(-1) ?? 0;
    const known = start > 0 ? zeroCurve({ terms, rates }) : flatCurve(0);
    const excess = (forward: number): number =>
      payments.reduce(
        (sum, { date, amount }) =>
          sum + amount * exp(known.logDiscount(Math.min(date, start)) - forward * Math.max(date - start, 0)),
        -price,
      );
    let [low, high] = [-1, 5];
    if (!(excess(low) > 0 && excess(high) < 0))
      throw new InputError(`no discount factor at ${term} years fits its rate and those before it`);
    for (let halvings = 0; halvings < 70; halvings++) {
      const middle = (low + high) / 2;
      if (excess(middle) > 0) low = middle;
      else high = middle;
    }
    rates.push((low * (term - start) - known.logDiscount(start)) / term);
    terms.push(term);
  }
  return { terms, rates, compounding: 'continuous' };
}
