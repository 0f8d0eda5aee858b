// Whatever changes an account scales its funds pro rata, so its path is fixed up to a number of units:
//   unit value(j) = Σ over holdings of value × retention^j × growth(j).
// Fees are in the retention, so all holdings of a fund share one table of growth whatever they pay.
import { Field, HoldingField, Pass } from '../src/kernel/layout';
import { ROW, UNIT_VALUES, VECTOR, amounts, whole } from './memory';
import { Off, On, Pair0, Pair1, Pair2, Pair3, on } from './switches';
import { over, plus, times } from './vector';

export const HOLDING: usize = HoldingField.Size * 8;

export function growthOf(holding: usize, growth: usize, fundSize: usize): usize {
  return growth + whole(holding, HoldingField.Fund) * fundSize;
}

function addUp<Adds, Second, Third, Fourth, Pair>(
  row: usize,
  source: usize,
  growthA: usize,
  weightA: v128,
  growthB: usize,
  weightB: v128,
  growthC: usize,
  weightC: v128,
  growthD: usize,
  weightD: v128,
): void {
  const lane = alignof<Pair>() * VECTOR;
  let sum = times(weightA, v128.load(growthA + row, lane));
  if (on<Second>()) sum = plus(sum, times(weightB, v128.load(growthB + row, lane)));
  if (on<Third>()) sum = plus(sum, times(weightC, v128.load(growthC + row, lane)));
  if (on<Fourth>()) sum = plus(sum, times(weightD, v128.load(growthD + row, lane)));
  if (on<Adds>()) sum = plus(sum, v128.load(source + row, lane));
  v128.store(row, sum, UNIT_VALUES + lane);
}

/** Sets the unit values to those of one to four holdings, whose weights stay in registers. `Adds` adds `source`. */
function sweep<Adds, Second, Third, Fourth>(
  a: usize,
  source: usize,
  growth: usize,
  fundSize: usize,
  end: usize,
): void {
  const b = on<Second>() ? a + HOLDING : a;
  const c = on<Third>() ? b + HOLDING : a;
  const d = on<Fourth>() ? c + HOLDING : a;
  const growthA = growthOf(a, growth, fundSize);
  const growthB = growthOf(b, growth, fundSize);
  const growthC = growthOf(c, growth, fundSize);
  const growthD = growthOf(d, growth, fundSize);
  const retentionA = amounts(a, HoldingField.Retention);
  const retentionB = amounts(b, HoldingField.Retention);
  const retentionC = amounts(c, HoldingField.Retention);
  const retentionD = amounts(d, HoldingField.Retention);
  let weightA = amounts(a, HoldingField.Value);
  let weightB = amounts(b, HoldingField.Value);
  let weightC = amounts(c, HoldingField.Value);
  let weightD = amounts(d, HoldingField.Value);
  let row = ROW;
  do {
    weightA = times(weightA, retentionA);
    if (on<Second>()) weightB = times(weightB, retentionB);
    if (on<Third>()) weightC = times(weightC, retentionC);
    if (on<Fourth>()) weightD = times(weightD, retentionD);
    addUp<Adds, Second, Third, Fourth, Pair0>(
      row,
      source,
      growthA,
      weightA,
      growthB,
      weightB,
      growthC,
      weightC,
      growthD,
      weightD,
    );
    addUp<Adds, Second, Third, Fourth, Pair1>(
      row,
      source,
      growthA,
      weightA,
      growthB,
      weightB,
      growthC,
      weightC,
      growthD,
      weightD,
    );
    addUp<Adds, Second, Third, Fourth, Pair2>(
      row,
      source,
      growthA,
      weightA,
      growthB,
      weightB,
      growthC,
      weightC,
      growthD,
      weightD,
    );
    addUp<Adds, Second, Third, Fourth, Pair3>(
      row,
      source,
      growthA,
      weightA,
      growthB,
      weightB,
      growthC,
      weightC,
      growthD,
      weightD,
    );
  } while ((row += ROW) < end);
}

/** From the month of a refill, the funds start again from their opening proportions. */
function restart(policy: usize, month: usize, growth: usize, fundSize: usize, end: usize): void {
  const first = month * ROW;
  memory.fill(UNIT_VALUES + first, 0, end - first);
  for (let i: usize = 0; i < whole(policy, Field.HoldingCount); i++) {
    const holding = whole(policy, Field.Holdings) + i * HOLDING;
    for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
      const fund = growthOf(holding, growth, fundSize);
      let weight = over(amounts(holding, HoldingField.Value), v128.load(fund + first + lane));
      for (let at = first + lane; at < end; at += ROW) {
        v128.store(at, plus(v128.load(at, UNIT_VALUES), times(weight, v128.load(fund + at))), UNIT_VALUES);
        weight = times(weight, amounts(holding, HoldingField.Retention));
      }
    }
  }
}

function sweepFew<Adds>(pass: usize, holdings: usize, count: usize, source: usize, end: usize): void {
  const growth = whole(pass, Pass.Growth);
  const fundSize = whole(pass, Pass.FundSize);
  if (count == 1) sweep<Adds, Off, Off, Off>(holdings, source, growth, fundSize, end);
  else if (count == 2) sweep<Adds, On, Off, Off>(holdings, source, growth, fundSize, end);
  else if (count == 3) sweep<Adds, On, On, Off>(holdings, source, growth, fundSize, end);
  else sweep<Adds, On, On, On>(holdings, source, growth, fundSize, end);
}

/** The most holdings that one sweep takes. */
export const SWEEP: usize = 4;

/** Sets UNIT_VALUES to the rows of `source`, if it is not 0, plus the values of 1 to SWEEP holdings. */
export function addHoldings(pass: usize, policy: usize, holdings: usize, count: usize, source: usize): void {
  const end = (whole(policy, Field.Term) + 1) * ROW;
  if (source) sweepFew<On>(pass, holdings, count, source, end);
  else sweepFew<Off>(pass, holdings, count, 0, end);
}

/** Fills UNIT_VALUES for months 1 to the policy's term, in the base's market. */
export function valueUnits(pass: usize, policy: usize): void {
  const count = whole(policy, Field.HoldingCount);
  for (let i: usize = 0; i < count; i += SWEEP) {
    const holdings = whole(policy, Field.Holdings) + i * HOLDING;
    addHoldings(pass, policy, holdings, min(SWEEP, count - i), i > 0 ? UNIT_VALUES : 0);
  }
  const refillMonth = whole(policy, Field.RefillMonth);
  if (refillMonth == 0) return;
  const end = (whole(policy, Field.Term) + 1) * ROW;
  restart(policy, refillMonth, whole(pass, Pass.Growth), whole(pass, Pass.FundSize), end);
}
