// The prices, in a scenario, of a life annuity and of a bond, and their derivatives in the key rates.
import { expOf } from '#product';
import type { Code, Value, Whole } from '../code/code.js';
import { type Arguments, routine, ROW, vectorsOf } from '../code/routine.js';

/** Its arguments: the rows of the month's state of rates, where the prices go, their number, and each constant and loading. */
export const BOND_PRICES = routine('bondPrices', (code, args) => {
  const [states, first, count, terms] = [args.table(), args.next(), args.next(), args.next()];
  const prices = code.plus(first, code.times(code.strip, code.times(count, ROW)));
  code.loop(0, count, 1, (bond) => {
    const at = code.plus(terms, code.times(bond, 16));
    const row = code.plus(prices, code.times(bond, ROW));
    code.loop(0, ROW, code.lanes * 8, (lane) => {
      const exponent = code.sub(
        code.splat(at),
        code.mul(code.splat(at, 8), code.load(code.plus(states, lane))),
      );
      code.store(code.plus(row, lane), 0, expOf(code, exponent));
    });
  });
});

/**
 * As `BOND_PRICES`, where a scenario has zero rates at some terms. Its arguments: the month's rows of the first term's
 * rates, where the prices go, their number, each bond's two weights, and the offsets of the rows that those apply to.
 */
export const CURVE_PRICES = routine('curvePrices', (code, args) => {
  const [zeros, first, count, weights, offsets] = [
    args.table(),
    args.next(),
    args.next(),
    args.next(),
    args.next(),
  ];
  const prices = code.plus(first, code.times(code.strip, code.times(count, ROW)));
  code.loop(0, count, 1, (bond) => {
    const [at, pair] = [code.plus(weights, code.times(bond, 16)), code.plus(offsets, code.times(bond, 8))];
    const rows = [0, 4].map((offset) => code.plus(zeros, code.loadWhole(pair, offset)));
    const row = code.plus(prices, code.times(bond, ROW));
    code.loop(0, ROW, code.lanes * 8, (lane) => {
      const [near, far] = rows.map((from, i) =>
        code.mul(code.splat(at, 8 * i), code.load(code.plus(from, lane))),
      );
      code.store(code.plus(row, lane), 0, expOf(code, code.sub(code.constant(0), code.add(near, far))));
    });
  });
});

/**
 * The whole numbers of a purchase: its month; the month of the first of its yearly payments; their number; the address of
 * their chances, which are divided by the first; and that of two more, the address and the strip's size of its bonds' prices.
 */
export const PURCHASE_SIZE = 20;

interface Purchase {
  readonly month: Whole;
  /** Turns a sum of payments into a price. */
  readonly scale: Value;
  /** Gives each payment's month, and its value in each vector of the row. */
  readonly payments: (each: (due: Whole, values: Value[]) => void) => void;
}

/** Takes the arguments that both routines start with: the purchases, their end, and the curve's `shift` and `unshift`. */
function purchasesOf(code: Code, args: Arguments): (body: (purchase: Purchase) => void) => void {
  const [first, end, shift, unshift] = [args.next(), args.next(), args.next(), args.next()];
  const inMonth = (series: Whole, month: Whole): Value => code.splat(code.plus(series, code.times(month, 8)));
  return (body) =>
    code.loop(first, end, PURCHASE_SIZE, (at) => {
      const [month, firstDue, count, chances, bonds] = [0, 4, 8, 12, 16].map((offset) =>
        code.loadWhole(at, offset),
      );
      const prices = code.plus(code.loadWhole(bonds), code.times(code.strip, code.loadWhole(bonds, 4)));
      body({
        month,
        scale: code.div(inMonth(shift, month), code.splat(chances)),
        payments: (each) =>
          code.loop(0, count, 1, (year) => {
            const due = code.plus(firstDue, code.times(year, 12));
            const weight = code.mul(inMonth(chances, year), inMonth(unshift, due));
            const row = code.plus(prices, code.times(year, ROW));
            each(
              due,
              vectorsOf(code).map((offset) => code.mul(weight, code.load(row, offset))),
            );
          }),
      });
    });
}

/** Then the rows to write, one a month. */
export const PRICES = routine('prices', (code, args) => {
  const eachPurchase = purchasesOf(code, args);
  const target = args.next();
  eachPurchase(({ month, scale, payments }) => {
    const sums = vectorsOf(code).map(() => code.variable(code.constant(0)));
    payments((_, values) => sums.forEach((sum, i) => code.set(sum, code.add(sum, values[i]))));
    const row = code.plus(target, code.times(month, ROW));
    vectorsOf(code).forEach((offset, i) => code.store(row, offset, code.mul(sums[i], scale)));
  });
});

/**
 * Then the prices' adjoints; the derivatives in the log shift, to which it adds; the rhos; and by month, the offsets among
 * the rhos of the two key rates that move it, and their slopes. A price moves with shift(month) / shift(due).
 */
export const PRICE_RHOS = routine('priceRhos', (code, args) => {
  const eachPurchase = purchasesOf(code, args);
  const [adjoints, byShift, rhos, keys, slopes] = [
    args.next(),
    args.next(),
    args.figures(),
    args.next(),
    args.next(),
  ];
  const offsets = vectorsOf(code);
  eachPurchase(({ month, scale, payments }) => {
    const [adjoint, own] = [adjoints, byShift].map((rows) => code.plus(rows, code.times(month, ROW)));
    const weights = offsets.map((offset) => code.mul(scale, code.load(adjoint, offset)));
    payments((due, values) => {
      const parts = values.map((value, i) => code.mul(value, weights[i]));
      offsets.forEach((offset, i) => code.addTo(own, offset, parts[i]));
      for (const side of [0, 1]) {
        const rho = code.plus(rhos, code.loadWhole(code.plus(keys, code.times(due, 8)), 4 * side));
        const slope = code.splat(code.plus(slopes, code.times(due, 16)), 8 * side);
        offsets.forEach((offset, i) =>
          code.store(rho, offset, code.sub(code.load(rho, offset), code.mul(slope, parts[i]))),
        );
      }
    });
  });
});
