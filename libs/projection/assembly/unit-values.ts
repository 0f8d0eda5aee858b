// Whatever changes an account scales its funds pro rata, so its path is fixed up to a number of units:
//   unit value(j) = Σ over holdings of value × retention^j × growth(j).
// Fees are in the retention, so all holdings of a fund share one table of growth whatever they pay.
import { Field, HoldingField, Pass } from '../src/kernel/layout';
import { ROW, UNIT_VALUES, VECTOR, amount, amounts, whole } from './memory';
import { Off, On, Pair0, Pair1, Pair2, Pair3, on } from './switches';
import { over, plus, times } from './vector';

export const HOLDING: usize = HoldingField.Size * 8;

function openingValue(holding: usize, factors: usize): v128 {
  return times(
    amounts(holding, HoldingField.Value),
    amounts(factors, <i32>whole(holding, HoldingField.Fund)),
  );
}

/** Whether these factors, one a fund, change the policy's account. */
export function moves(policy: usize, factors: usize): bool {
  if (amount(policy, Field.Units) == 0) return false;
  for (let i: usize = 0; i < whole(policy, Field.HoldingCount); i++) {
    const fund = whole(whole(policy, Field.Holdings) + i * HOLDING, HoldingField.Fund);
    if (amount(factors, <i32>fund) != 1) return true;
  }
  return false;
}

export function growthOf(holding: usize, growth: usize, fundSize: usize): usize {
  return growth + whole(holding, HoldingField.Fund) * fundSize;
}

function addUp<Adds, Second, Third, Fourth, Pair>(
  row: usize,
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
  if (on<Adds>()) sum = plus(sum, v128.load(row, UNIT_VALUES + lane));
  v128.store(row, sum, UNIT_VALUES + lane);
}

/** Sets the unit values to, or `Adds` to them, those of one to four holdings, whose weights stay in registers. */
function sweep<Adds, Second, Third, Fourth>(
  a: usize,
  factors: usize,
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
  let weightA = openingValue(a, factors);
  let weightB = openingValue(b, factors);
  let weightC = openingValue(c, factors);
  let weightD = openingValue(d, factors);
  for (let row = ROW; row < end; row += ROW) {
    weightA = times(weightA, retentionA);
    if (on<Second>()) weightB = times(weightB, retentionB);
    if (on<Third>()) weightC = times(weightC, retentionC);
    if (on<Fourth>()) weightD = times(weightD, retentionD);
    addUp<Adds, Second, Third, Fourth, Pair0>(
      row,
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
      growthA,
      weightA,
      growthB,
      weightB,
      growthC,
      weightC,
      growthD,
      weightD,
    );
  }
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

/** Fills UNIT_VALUES for months 1 to the policy's term. Each holding opens at its value times its fund's factor. */
export function valueUnits(pass: usize, policy: usize, factors: usize): void {
  const growth = whole(pass, Pass.Growth);
  const fundSize = whole(pass, Pass.FundSize);
  const end = (whole(policy, Field.Term) + 1) * ROW;
  const count = whole(policy, Field.HoldingCount);
  const holdings = whole(policy, Field.Holdings);
  const odd = ((count - 1) & 3) + 1;
  if (odd == 1) sweep<Off, Off, Off, Off>(holdings, factors, growth, fundSize, end);
  else if (odd == 2) sweep<Off, On, Off, Off>(holdings, factors, growth, fundSize, end);
  else if (odd == 3) sweep<Off, On, On, Off>(holdings, factors, growth, fundSize, end);
  else sweep<Off, On, On, On>(holdings, factors, growth, fundSize, end);
  for (let i = odd; i < count; i += 4)
    sweep<On, On, On, On>(holdings + i * HOLDING, factors, growth, fundSize, end);

  const refillMonth = whole(policy, Field.RefillMonth);
  if (refillMonth > 0) restart(policy, refillMonth, growth, fundSize, end);
}
