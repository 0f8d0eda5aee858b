// The GMIB's annuity, from bond prices that all policies with the same maturity share.
import { BondField, Field, Pass } from '../src/kernel/layout';
import { MATURITY_FACTOR, ROW, VECTOR, amount, amounts, ones, whole } from './memory';
import { addRow, addWeighted, fillRows } from './rows';
import { both, greatest, least, minus, plus, times } from './vector';

/** 1/12!, 1/11!, … 1/0! */
const TAYLOR = memory.data<f64>([
  1.0 / 479001600,
  1.0 / 39916800,
  1.0 / 3628800,
  1.0 / 362880,
  1.0 / 40320,
  1.0 / 5040,
  1.0 / 720,
  1.0 / 120,
  1.0 / 24,
  1.0 / 6,
  0.5,
  1,
  1,
]);

/** Horner's rule, four terms at a time. */
function horner(sum: v128, x: v128, from: i32): v128 {
  const two = plus(times(plus(times(sum, x), amounts(TAYLOR, from)), x), amounts(TAYLOR, from + 1));
  return plus(times(plus(times(two, x), amounts(TAYLOR, from + 2)), x), amounts(TAYLOR, from + 3));
}

/** e^x = 2^n·e^r with |r| ≤ ln 2 / 2, within a relative 1e-15·max(1, |x|). It is 0 below −709 and infinite above 710. */
function exponential(x: v128): v128 {
  const bounded = least(greatest(x, both(-709)), both(710));
  const n = f64x2.nearest(times(bounded, both(Math.LOG2E)));
  const r = minus(bounded, times(n, both(Math.LN2)));
  // Adding 2^52 leaves the biased exponent in the low bits.
  const power = i64x2.shl(plus(n, both(4503599627370496.0 + 1023)), 52);
  return times(horner(horner(horner(amounts(TAYLOR, 0), r, 1), r, 5), r, 9), power);
}

/** Fills a row of `prices` for each `BondField` record. `states` has a row a month. */
export function priceBonds(bonds: usize, count: usize, states: usize, prices: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const bond = bonds + i * BondField.Size * 8;
    const state = states + whole(bond, BondField.Month) * ROW;
    for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
      const moved = times(amounts(bond, BondField.Loading), v128.load(state + lane));
      v128.store(prices + i * ROW + lane, exponential(minus(amounts(bond, BondField.Constant), moved)));
    }
  }
}

/** The rows of prices, at the policy's maturity, of 1 paid 0, 1, 2, … years later. */
export function bondPrices(pass: usize, policy: usize): usize {
  return whole(whole(pass, Pass.Bonds), <i32>whole(policy, Field.Term));
}

/** Fills MATURITY_FACTOR. */
export function valueAnnuity(pass: usize, policy: usize): void {
  const years = whole(policy, Field.AnnuityYears);
  fillRows(MATURITY_FACTOR, 1, years == 0 ? ones() : both(0));
  if (years == 0) return;
  const payments = whole(policy, Field.Annuity);
  const prices = bondPrices(pass, policy);
  if (whole(pass, Pass.CurveShift) == 0) {
    const known = amount(policy, Field.AnnuityValue);
    if (known != 0) fillRows(MATURITY_FACTOR, 1, both(known));
    else addWeighted(MATURITY_FACTOR, prices, payments, years);
    if (whole(pass, Pass.FixedCurve)) store<f64>(policy + Field.AnnuityValue * 8, load<f64>(MATURITY_FACTOR));
    return;
  }
  const shift = whole(pass, Pass.CurveShift) + whole(policy, Field.Term) * 8;
  for (let year = 0; year < <i32>years; year++) {
    const payment = amount(payments, year) * (amount(shift, 0) / amount(shift, 12 * year));
    addRow(MATURITY_FACTOR, prices + <usize>year * ROW, both(payment));
  }
}
