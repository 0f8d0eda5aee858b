// Mortality, expenses and static lapses leave the account alone. They change the numbers in force by a ratio that is
// the same in every scenario, so a variant is the traced projection's monthly flows with other weights.
import { Field, HORIZON, Outcome, Shape } from '../src/kernel/layout';
import { valueAnnuity } from './annuity';
import { ACCOUNTS, AT_RISK, WEIGHTS, addMaturityClaim, addPaid, payingMonth, payingMonths } from './flows';
import { CLAIMS, EXPENSES, EXPOSURE, OUTCOME, ROW, VECTOR, amounts, monthly, ones, whole } from './memory';
import { addTwiceWeighted, addWeighted, fillRows } from './rows';
import { above, both, greatest, minus, over, times } from './vector';

/** By month: the ratio at its start. */
const RATIOS = memory.data(HORIZON * 8, 64);

/** Beyond this, too few of the base's policies are left to stand for the variant's. */
const LARGEST_RATIO: f64 = 1e100;

/** Fills RATIOS, two months a vector. Gives false if the ratio grows too large. */
function findRatios(policy: usize, variant: usize): bool {
  const baseDeaths = whole(policy, Field.DeathRates);
  const baseLapses = whole(policy, Field.LapseRates);
  const deaths = whole(variant, Field.DeathRates);
  const lapses = whole(variant, Field.LapseRates);
  const end = whole(policy, Field.Term) * 8;
  const one = ones();
  let ratio = one;
  let largest = one;
  for (let at: usize = 0; at < end; at += VECTOR) {
    let staying = minus(one, v128.load(deaths + at));
    let baseStaying = minus(one, v128.load(baseDeaths + at));
    if (lapses != baseLapses) {
      staying = times(staying, minus(one, v128.load(lapses + at)));
      baseStaying = times(baseStaying, minus(one, v128.load(baseLapses + at)));
    }
    // Both may be 0, at the end of a mortality table.
    const change = v128.bitselect(one, over(staying, baseStaying), f64x2.eq(staying, baseStaying));
    const first = f64x2.splat(f64x2.extract_lane(change, 0));
    const ratios = times(ratio, f64x2.replace_lane(first, 0, 1));
    ratio = times(ratio, times(first, f64x2.splat(f64x2.extract_lane(change, 1))));
    largest = greatest(largest, ratios);
    v128.store(at, ratios, RATIOS);
  }
  return i64x2.all_true(above(both(LARGEST_RATIO), largest));
}

/** The variant's survivors of a month, for each of the base's policies that opens it. */
function survivors(variant: usize, month: usize): v128 {
  return times(amounts(RATIOS, <i32>month - 1), minus(ones(), monthly(variant, Field.DeathRates, month)));
}

/** Fills OUTCOME from the discounted flows of `policy`, or gives false if the variant needs its own projection. */
export function reweight(pass: usize, policy: usize, variant: usize): bool {
  if (!findRatios(policy, variant)) return false;
  const term = whole(policy, Field.Term);
  fillRows(OUTCOME, Outcome.Size, both(0));
  addWeighted(EXPOSURE, ACCOUNTS + ROW, RATIOS, term);
  addTwiceWeighted(EXPENSES, WEIGHTS + ROW, RATIOS, whole(variant, Field.Expenses), term);
  if (whole(policy, Field.Shape) & Shape.DeathClaims) {
    addTwiceWeighted(CLAIMS, AT_RISK + ROW, RATIOS, whole(variant, Field.DeathRates), term);
  }
  for (let i: usize = 0; i < payingMonths(policy); i++) {
    const month = payingMonth(policy, i);
    addPaid(CLAIMS, month, survivors(variant, month));
  }
  valueAnnuity(pass, variant);
  addMaturityClaim(CLAIMS, policy, survivors(variant, term));
  return true;
}

export function reweightExpenses(variant: usize): void {
  fillRows(EXPENSES, 1, both(0));
  addWeighted(EXPENSES, WEIGHTS + ROW, whole(variant, Field.Expenses), whole(variant, Field.Term));
}
