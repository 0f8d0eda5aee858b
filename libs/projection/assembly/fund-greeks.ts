// Deltas and vegas: the adjoints of the unit values, taken against each fund's growth and its tangents.
import { ExposureField, Field, GreekField, HoldingField, Pass, STRIP } from '../src/kernel/layout';
import { D_UNIT_VALUES } from './adjoint-state';
import { ROW, VECTOR, amount, amounts, whole } from './memory';
import { addRow } from './rows';
import { Off, On, on } from './switches';
import { HOLDING, growthOf } from './unit-values';
import { both, minus, over, plus, times } from './vector';

// A holding's derivative in its own log value, and in one or two volatilities.
const BY_VALUE = memory.data(STRIP * 8, 64);
const BY_VOLATILITY = memory.data(2 * STRIP * 8, 64);

/**
 * Sets `target` to Σ value × retention^(j − start) × table(j) × the unit value's adjoint, over the months after
 * `start`, and with `Two` does the same for another table. `start` and `end` are offsets of rows.
 */
function contract<Two>(
  holding: usize,
  start: usize,
  end: usize,
  table: usize,
  target: usize,
  otherTable: usize,
  otherTarget: usize,
): void {
  const retention = amounts(holding, HoldingField.Retention);
  let weight = amounts(holding, HoldingField.Value);
  let sum0 = both(0);
  let other0 = both(0);
  let sum1 = both(0);
  let other1 = both(0);
  let sum2 = both(0);
  let other2 = both(0);
  let sum3 = both(0);
  let other3 = both(0);
  for (let row = start + ROW; row < end; row += ROW) {
    weight = times(weight, retention);
    const adjoint0 = times(weight, v128.load(row, D_UNIT_VALUES + 0));
    sum0 = plus(sum0, times(adjoint0, v128.load(table + row, 0)));
    if (on<Two>()) other0 = plus(other0, times(adjoint0, v128.load(otherTable + row, 0)));
    const adjoint1 = times(weight, v128.load(row, D_UNIT_VALUES + 16));
    sum1 = plus(sum1, times(adjoint1, v128.load(table + row, 16)));
    if (on<Two>()) other1 = plus(other1, times(adjoint1, v128.load(otherTable + row, 16)));
    const adjoint2 = times(weight, v128.load(row, D_UNIT_VALUES + 32));
    sum2 = plus(sum2, times(adjoint2, v128.load(table + row, 32)));
    if (on<Two>()) other2 = plus(other2, times(adjoint2, v128.load(otherTable + row, 32)));
    const adjoint3 = times(weight, v128.load(row, D_UNIT_VALUES + 48));
    sum3 = plus(sum3, times(adjoint3, v128.load(table + row, 48)));
    if (on<Two>()) other3 = plus(other3, times(adjoint3, v128.load(otherTable + row, 48)));
  }
  // V8 updates the sums in the order in which they are stored here. Any other order spills them to the stack.
  v128.store(target, sum0, 0);
  if (on<Two>()) v128.store(otherTarget, other0, 0);
  v128.store(target, sum1, 16);
  if (on<Two>()) v128.store(otherTarget, other1, 16);
  v128.store(target, sum2, 32);
  if (on<Two>()) v128.store(otherTarget, other2, 32);
  v128.store(target, sum3, 48);
  if (on<Two>()) v128.store(otherTarget, other3, 48);
}

/** A refilled account holds growth(j) / growth(refill), so its vega takes the quotient rule. */
function rebase(vega: usize, growth: usize, tangent: usize): void {
  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    const level = v128.load(growth + lane);
    const earlier = times(v128.load(lane, BY_VALUE), over(v128.load(tangent + lane), level));
    v128.store(vega + lane, over(minus(v128.load(vega + lane), earlier), level));
  }
}

function addVega(vegas: usize, exposure: usize, vega: usize, growth: usize, start: usize): void {
  if (start > 0) rebase(vega, growth + start, whole(exposure, ExposureField.Tangent) + start);
  addRow(vegas + whole(exposure, ExposureField.Index) * ROW, vega, both(1));
}

const EXPOSURE: usize = ExposureField.Size * 8;

export function addDeltasAndVegas(pass: usize, policy: usize, deltas: usize, vegas: usize): void {
  const empty = amount(policy, Field.Units) == 0;
  const start = whole(policy, Field.RefillMonth) * ROW;
  if (empty && start == 0) return;
  const end = (whole(policy, Field.Term) + 1) * ROW;
  const exposures = whole(whole(pass, Pass.Greeks), GreekField.Exposures);

  for (let i: usize = 0; i < whole(policy, Field.HoldingCount); i++) {
    const holding = whole(policy, Field.Holdings) + i * HOLDING;
    const growth = growthOf(holding, whole(pass, Pass.Growth), whole(pass, Pass.FundSize));
    const list = whole(exposures, <i32>whole(holding, HoldingField.Fund));

    // Tables go two at a time, which shares the work on the adjoints: first the growth with one tangent.
    let exposure = list;
    let tangent = whole(exposure, ExposureField.Tangent);
    if (tangent == 0) contract<Off>(holding, start, end, growth, BY_VALUE, 0, 0);
    else {
      contract<On>(holding, start, end, growth, BY_VALUE, tangent, BY_VOLATILITY);
      addVega(vegas, exposure, BY_VOLATILITY, growth, start);
      exposure += EXPOSURE;
    }
    while ((tangent = whole(exposure, ExposureField.Tangent)) != 0) {
      const next = whole(exposure + EXPOSURE, ExposureField.Tangent);
      if (next == 0) contract<Off>(holding, start, end, tangent, BY_VOLATILITY, 0, 0);
      else contract<On>(holding, start, end, tangent, BY_VOLATILITY, next, BY_VOLATILITY + ROW);
      addVega(vegas, exposure, BY_VOLATILITY, growth, start);
      if (next == 0) break;
      addVega(vegas, exposure + EXPOSURE, BY_VOLATILITY + ROW, growth, start);
      exposure += 2 * EXPOSURE;
    }

    if (empty) continue;
    for (exposure = list; amount(exposure, ExposureField.Weight) != 0; exposure += EXPOSURE) {
      const delta = deltas + whole(exposure, ExposureField.Index) * ROW;
      addRow(delta, BY_VALUE, amounts(exposure, ExposureField.Weight));
    }
  }
}
