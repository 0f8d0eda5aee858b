// Mortality, expenses and static lapses leave the account alone. They change the numbers in force by a ratio that is
// the same in every scenario, so a variant is the traced projection's monthly flows with other weights.
import { Field, HORIZON, Outcome } from '../src/kernel/layout';
import { valueAnnuity } from './annuity';
import { ACCOUNTS, AT_RISK, WEIGHTS, addAllPaid, addMaturityClaim } from './flows';
import { CLAIMS, EXPENSES, EXPOSURE, OUTCOME, ROW, VECTOR, amounts, ones, whole } from './memory';
import { addWeighted, fillRows } from './rows';
import { above, both, minus, over, times } from './vector';

// By month: the ratio at its start, and that times the variant's death rate, chance of survival and expense.
const RATIOS = memory.data(HORIZON * 8, 64);
const DEATHS = memory.data(HORIZON * 8, 64);
const SURVIVORS = memory.data(HORIZON * 8, 64);
const AMOUNTS = memory.data(HORIZON * 8, 64);

/** Beyond this, too few of the base's policies are left to stand for the variant's. */
const LARGEST_RATIO: f64 = 1e100;

/** Fills the tables, two months a vector. Gives false if the ratio grows too large. */
function weigh(policy: usize, variant: usize): bool {
  const baseDeaths = whole(policy, Field.DeathRates);
  const baseLapses = whole(policy, Field.LapseRates);
  const deaths = whole(variant, Field.DeathRates);
  const lapses = whole(variant, Field.LapseRates);
  const expenses = whole(variant, Field.Expenses);
  const end = whole(policy, Field.Term) * 8;
  const one = ones();
  let ratio = one;
  for (let at: usize = 0; at < end; at += VECTOR) {
    const deathRate = v128.load(deaths + at);
    const survival = minus(one, deathRate);
    let staying = survival;
    let baseStaying = minus(one, v128.load(baseDeaths + at));
    if (lapses != baseLapses) {
      staying = times(staying, minus(one, v128.load(lapses + at)));
      baseStaying = times(baseStaying, minus(one, v128.load(baseLapses + at)));
    }
    // Both may be 0, at the end of a mortality table.
    const change = v128.bitselect(one, over(staying, baseStaying), f64x2.eq(staying, baseStaying));
    const ratios = times(ratio, v128.shuffle<f64>(one, change, 0, 2));
    ratio = times(ratio, times(change, v128.shuffle<f64>(change, change, 1, 0)));
    if (!i64x2.all_true(above(both(LARGEST_RATIO), ratios))) return false;
    v128.store(at, ratios, RATIOS);
    v128.store(at, times(ratios, deathRate), DEATHS);
    v128.store(at, times(ratios, survival), SURVIVORS);
    v128.store(at, times(ratios, v128.load(expenses + at)), AMOUNTS);
  }
  return true;
}

/** Fills OUTCOME from the discounted flows of `policy`, or gives false if the variant needs its own projection. */
export function reweight(pass: usize, policy: usize, variant: usize): bool {
  if (!weigh(policy, variant)) return false;
  const term = whole(policy, Field.Term);
  fillRows(OUTCOME, Outcome.Size, both(0));
  addWeighted(EXPOSURE, ACCOUNTS + ROW, RATIOS, term);
  addWeighted(EXPENSES, WEIGHTS + ROW, AMOUNTS, term);
  addWeighted(CLAIMS, AT_RISK + ROW, DEATHS, term);
  addAllPaid(CLAIMS, policy, SURVIVORS);
  valueAnnuity(pass, variant);
  addMaturityClaim(CLAIMS, policy, amounts(SURVIVORS, <i32>term - 1));
  return true;
}

export function reweightExpenses(variant: usize): void {
  fillRows(EXPENSES, 1, both(0));
  addWeighted(EXPENSES, WEIGHTS + ROW, whole(variant, Field.Expenses), whole(variant, Field.Term));
}
