import type { Curve, StochasticRates } from '#market';
import { asWhole, type Heap } from './heap.js';
import { kernel } from './instance.js';
import { BondField, STRIP } from './layout.js';
import type { LoadedBook } from './loaded-book.js';

/** The prices of the bonds that GMIB annuities need, in each scenario of a strip. */
export class Bonds {
  /** By month of maturity: the address of its rows of prices. */
  readonly directory: number;
  readonly count: number = 0;
  /** Whether every scenario has the same prices. */
  readonly fixed: boolean;
  private readonly terms: number;
  private readonly prices: number;

  /** A bond's terms are those of the model, so `rates` may come from any block of scenarios. */
  constructor(heap: Heap, book: LoadedBook, curve: Curve, rates?: StochasticRates) {
    this.fixed = rates === undefined;
    for (const years of book.annuityYears.values()) this.count += years;
    this.prices = heap.reserve(this.count * STRIP);
    const logDiscounts = new Array<number | undefined>(book.lastPayment + 1);
    const logDiscount = (month: number): number => (logDiscounts[month] ??= curve.logDiscount(month / 12));

    const directory = new Float64Array(book.months + 1);
    const terms = new Float64Array(this.count * BondField.Size);
    let bond = 0;
    for (const [month, years] of book.annuityYears) {
      directory[month] = asWhole(this.prices + bond * STRIP * 8);
      for (let year = 0; year < years; year++) {
        const at = bond++ * BondField.Size;
        const own = rates?.bond(month, year);
        terms[at + BondField.Month] = asWhole(month);
        terms[at + BondField.Constant] =
          logDiscount(month + 12 * year) - logDiscount(month) + (own?.shift ?? 0);
        terms[at + BondField.Loading] = own?.loading ?? 0;
      }
    }
    this.directory = heap.append(directory);
    this.terms = heap.append(terms);
  }

  /** `states` is the address of the state of rates, a row a month. */
  price(states: number): void {
    kernel().priceBonds(this.terms, this.count, states, this.prices);
  }
}
