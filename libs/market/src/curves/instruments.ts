import { InputError } from '#errors';
import { exp, log1p } from '#numerics';
import type { Compounding } from '../curve.js';

export const RATE_TYPES = ['zero', 'par', 'swap'] as const;
export type RateType = (typeof RATE_TYPES)[number];

export interface RateQuotes {
  /** A swap rate is the par yield of its fixed leg, so the two are fitted alike. */
  readonly type: RateType;
  /** Years, rising. */
  readonly terms: readonly number[];
  readonly rates: readonly number[];
  /** Of zero rates. */
  readonly compounding?: Compounding;
  /** Of par and swap rates; 1 unless given. */
  readonly paymentsPerYear?: number;
  /** Taken off every rate first. */
  readonly creditRiskAdjustment?: number;
}

export interface Instrument {
  readonly term: number;
  readonly price: number;
  readonly payments: readonly { readonly date: number; readonly amount: number }[];
}

/** Coupons are counted back from maturity, and a short first period earns its share. */
function parBond(term: number, rate: number, paymentsPerYear: number): Instrument {
  const periods = Math.ceil(term * paymentsPerYear - 1e-9);
  const payments = Array.from({ length: periods }, (_, i) => {
    const date = term - (periods - 1 - i) / paymentsPerYear;
    return { date, amount: rate * Math.min(date, 1 / paymentsPerYear) + (i === periods - 1 ? 1 : 0) };
  });
  return { term, price: 1, payments };
}

export function instrumentsOf(quotes: RateQuotes): Instrument[] {
  const { type, terms, rates, compounding, paymentsPerYear = 1, creditRiskAdjustment = 0 } = quotes;
  if (terms.length !== rates.length)
    throw new InputError(`the curve has ${terms.length} terms but ${rates.length} rates`);
  return terms.map((term, i) => {
    const previous = terms[i - 1] ?? 0;
    if (!(term > previous))
      throw new InputError(`the curve's terms must rise from zero, but ${term} follows ${previous}`);
    const rate = rates[i] - creditRiskAdjustment;
    if (type !== 'zero') return parBond(term, rate, paymentsPerYear);
    const force = compounding === 'annual' ? log1p(rate) : rate;
    return { term, price: exp(-force * term), payments: [{ date: term, amount: 1 }] };
  });
}
