// What a tile reads of curves: their shifts, and the prices of bonds. Both reach as far as its last payment, which is
// known only when every policy has been loaded, so their places are given out first and filled by `close`.
import { curveWeights, type Curve, type ScenarioSet } from '#market';
import { MAX_TERM_MONTHS } from '#policy';
import { type Annuity, bondTermsOf } from '../../annuities.js';
import { type CurveShift, shiftIn } from '../../market-moves.js';
import { ROW, STRIPS } from '../code/routine.js';
import { BOND_PRICES, CURVE_PRICES, PURCHASE_SIZE } from '../routines/prices.js';
import type { Calls } from './calls.js';
import type { Heap } from './heap.js';
import type { Tables } from './tables.js';

/** No payment falls later: the longest bond from the end of the longest term. */
export const LATEST_PAYMENT = 2 * MAX_TERM_MONTHS;

const FORMS = ['shift', 'shiftStep', 'unshift'] as const;

/** The addresses of a curve's series, by month from 0. */
export type CurveSeries = Readonly<Record<(typeof FORMS)[number], number>>;

/** Where a list of purchases starts and ends. */
export type Purchases = readonly [number, number];

export class Curves {
  private readonly series = new Map<CurveShift, CurveSeries>();
  /** The bonds that pay yearly from `due`, priced in `month`. */
  private readonly ladders = new Map<number, { month: number; due: number; count: number; cell: number }>();
  private readonly chances = new Map<Float64Array, number>();

  constructor(
    private readonly heap: Heap,
    private readonly tables: Tables,
    public lastPayment: number,
  ) {}

  seriesOf(shift: CurveShift): CurveSeries {
    let series = this.series.get(shift);
    if (!series) {
      series = Object.fromEntries(
        FORMS.map((form) => [form, this.heap.reserve(8 * (LATEST_PAYMENT + 1))]),
      ) as CurveSeries;
      this.series.set(shift, series);
    }
    return series;
  }

  /** In each of the months, that month's annuity is bought, and starts after `delay` more. */
  purchases(months: readonly number[], annuityIn: (month: number) => Annuity, delay: number): Purchases {
    const { heap } = this;
    const wholes = months.flatMap((month) => {
      const { survival, first } = annuityIn(month);
      const due = month + delay;
      const count = Math.min(survival.length - first, Math.floor((LATEST_PAYMENT - due) / 12) + 1);
      const key = month * (LATEST_PAYMENT + 1) + due;
      const ladder = this.ladders.get(key) ?? { month, due, count, cell: heap.appendWholes([0, 0]) };
      ladder.count = Math.max(ladder.count, count);
      this.ladders.set(key, ladder);
      this.lastPayment = Math.max(this.lastPayment, due + 12 * (count - 1));
      const chances = this.chances.get(survival) ?? heap.append(survival);
      this.chances.set(survival, chances);
      return [month, due, count, chances + 8 * first, ladder.cell];
    });
    this.chances.clear();
    const address = heap.appendWholes(wholes);
    return [address, address + months.length * PURCHASE_SIZE];
  }

  /** `calls` must run for every strip if each scenario has its own rates. Otherwise one strip's prices serve all, once and for all. */
  close(curve: Curve, { rates, curves }: ScenarioSet, calls: Calls): void {
    const { heap } = this;
    for (const [shift, series] of this.series) {
      const known = Float64Array.from({ length: this.lastPayment + 1 }, (_, month) => shift(month));
      for (const form of FORMS) {
        heap.doubles.set(
          known.map((_, month) => shiftIn(form, (at) => known[at], month)),
          series[form] / 8,
        );
      }
    }
    const termsOf = bondTermsOf(curve, rates);
    for (const { month, due, count, cell } of this.ladders.values()) {
      const prices = heap.reserve(count * ROW * ((rates ?? curves) ? STRIPS : 1));
      heap.wholes.set([prices, (rates ?? curves) ? count * ROW : 0], cell / 4);
      const dues = Array.from({ length: count }, (_, year) => due + 12 * year);
      if (curves) {
        const rows = curves.terms.map((_, place) => this.tables.zeroRates(place));
        const pairs = dues.flatMap((paid) => curveWeights(curves.terms, (paid - month) / 12));
        const weights = heap.append(pairs.map(([, weight]) => weight));
        const offsets = heap.appendWholes(pairs.map(([place]) => rows[place] - rows[0]));
        calls.add(CURVE_PRICES, [rows[0] + month * ROW, prices, count, weights, offsets]);
      } else {
        const terms = dues
          .map((paid) => termsOf(month, paid))
          .flatMap(({ constant, loading }) => [constant, loading]);
        calls.add(BOND_PRICES, [this.tables.rateStates() + month * ROW, prices, count, heap.append(terms)]);
      }
    }
  }
}
