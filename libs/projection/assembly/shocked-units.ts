// Unit values are linear in the holdings, so those of a shocked market follow from the base's:
//   shocked(j) = curve shift(j) × (base(j) + Σ over moved holdings of (factor − 1) × value × retention^j × growth(j)).
import { Field, HORIZON, HoldingField, Pass, STRIP } from '../src/kernel/layout';
import { ROW, UNIT_VALUES, amount, whole } from './memory';
import { scaleRows } from './rows';
import { HOLDING, SWEEP, addHoldings } from './unit-values';

const BASE_UNIT_VALUES = memory.data((HORIZON + 1) * STRIP * 8, 64);
/** The holdings of one sweep, at their shocked values or the changes in them. */
const MOVED = memory.data(<i32>SWEEP * HoldingField.Size * 8, 64);

/** Taking a deeper fall away from the base's values would lose more than four bits. */
const LEAST_FACTOR: f64 = 1.0 / 16;

function holdingOf(policy: usize, i: usize): usize {
  return whole(policy, Field.Holdings) + i * HOLDING;
}

function factorOf(holding: usize, factors: usize): f64 {
  return amount(factors, <i32>whole(holding, HoldingField.Fund));
}

/** Whether these factors, one a fund, change the policy's account. */
export function moves(policy: usize, factors: usize): bool {
  if (amount(policy, Field.Units) == 0) return false;
  for (let i: usize = 0; i < whole(policy, Field.HoldingCount); i++) {
    if (factorOf(holdingOf(policy, i), factors) != 1) return true;
  }
  return false;
}

/** Whether to start from the base's values: some holding stays, and none falls too far. */
function startsFromBase(policy: usize, factors: usize): bool {
  let stays = false;
  for (let i: usize = 0; i < whole(policy, Field.HoldingCount); i++) {
    const factor = factorOf(holdingOf(policy, i), factors);
    if (factor < LEAST_FACTOR) return false;
    if (factor == 1) stays = true;
  }
  return stays;
}

function moveHoldings(pass: usize, policy: usize, factors: usize): void {
  const fromBase = startsFromBase(policy, factors);
  let source: usize = fromBase ? BASE_UNIT_VALUES : 0;
  let count: usize = 0;
  for (let i: usize = 0; i < whole(policy, Field.HoldingCount); i++) {
    const holding = holdingOf(policy, i);
    const share = factorOf(holding, factors) - (fromBase ? 1 : 0);
    if (share == 0) continue;
    const moved = MOVED + count * HOLDING;
    for (let at: usize = 0; at < HOLDING; at += 8) store<u64>(moved + at, load<u64>(holding + at));
    store<f64>(moved + HoldingField.Value * 8, share * amount(holding, HoldingField.Value));
    if (++count < SWEEP) continue;
    addHoldings(pass, policy, MOVED, count, source);
    source = UNIT_VALUES;
    count = 0;
  }
  if (count > 0) addHoldings(pass, policy, MOVED, count, source);
}

/** Sets the base's unit values aside, for `shockUnits` to start from. */
export function keepBaseUnits(policy: usize): void {
  memory.copy(BASE_UNIT_VALUES + ROW, UNIT_VALUES + ROW, whole(policy, Field.Term) * ROW);
}

/** Fills UNIT_VALUES on the pass's curve, with each holding opening at its value times its fund's factor. */
export function shockUnits(pass: usize, policy: usize, factors: usize): void {
  const term = whole(policy, Field.Term);
  const shift = whole(pass, Pass.CurveShift);
  const moved = moves(policy, factors);
  if (moved) moveHoldings(pass, policy, factors);
  const source = (moved ? UNIT_VALUES : BASE_UNIT_VALUES) + ROW;
  if (shift) scaleRows(UNIT_VALUES + ROW, source, shift + 8, term);
  else if (!moved) memory.copy(UNIT_VALUES + ROW, source, term * ROW);
}
