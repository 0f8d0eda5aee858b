// Greeks of claims less rider fees. docs/greeks.md gives the method.
import {
  EventField,
  ExposureField,
  Field,
  GreekField,
  HoldingField,
  Pass,
  STRIP,
  TenorField,
} from '../src/kernel/layout';
import { adjointEvent } from './adjoint-event';
import { adjointMonths } from './adjoint-months';
import { D_ACCRUALS, D_MATURITY_FACTOR, D_STATE, D_STATE_ROWS, D_UNIT_VALUES } from './adjoint-state';
import { bondPrices } from './annuity';
import { netOf } from './figures';
import { MATURITY_FACTOR, OUTCOME, ROW, VECTOR, accumulate, amount, amounts, whole } from './memory';
import { project } from './project';
import { addRow, addWeighted, fillRows, storeRow } from './rows';
import { Off } from './switches';
import { ENTRY, eventOf, rewind } from './tape';
import { HOLDING, growthOf, moves, valueUnits } from './unit-values';
import { both, minus, over, plus, times } from './vector';

// A holding's derivative in its own log value and in one volatility, and an annuity's in one key rate.
const BY_VALUE = memory.data(STRIP * 8, 64);
const BY_VOLATILITY = memory.data(STRIP * 8, 64);
const BY_RATE = memory.data(STRIP * 8, 64);

/** Fills D_UNIT_VALUES and D_ACCRUALS from the tape. */
function sweepBack(policy: usize): void {
  const shape = whole(policy, Field.Shape);
  fillRows(D_STATE, D_STATE_ROWS, both(0));
  for (let event = whole(policy, Field.EventCount); event-- > 0;) {
    const month = eventOf(policy, event, EventField.Month);
    const previous: usize = event == 0 ? 0 : eventOf(policy, event - 1, EventField.Month);
    adjointEvent(policy, shape, month, eventOf(policy, event, EventField.Steps), event * ENTRY);
    rewind(policy, shape, event * ENTRY);
    if (month > previous + 1) adjointMonths(policy, shape, previous, month - 1);
  }
}

/** Sets `target` to Σ value × retention^(j − start) × table(j) × the unit value's adjoint, over j from `start` + 1. */
function contract(target: usize, holding: usize, table: usize, start: usize, end: usize): void {
  const retention = amounts(holding, HoldingField.Retention);
  let weight = amounts(holding, HoldingField.Value);
  let a = both(0);
  let b = a;
  let c = a;
  let d = a;
  for (
    let at = D_UNIT_VALUES + start + ROW, row = table + start + ROW;
    at < D_UNIT_VALUES + end;
    at += ROW, row += ROW
  ) {
    weight = times(weight, retention);
    a = plus(a, times(weight, times(v128.load(at, 0), v128.load(row, 0))));
    b = plus(b, times(weight, times(v128.load(at, 16), v128.load(row, 16))));
    c = plus(c, times(weight, times(v128.load(at, 32), v128.load(row, 32))));
    d = plus(d, times(weight, times(v128.load(at, 48), v128.load(row, 48))));
  }
  storeRow(target, a, b, c, d);
}

/** A refilled account holds growth(j) / growth(refill), so its vega takes the quotient rule. */
function rebase(growth: usize, tangent: usize): void {
  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    const level = v128.load(growth + lane);
    const earlier = times(v128.load(lane, BY_VALUE), over(v128.load(tangent + lane), level));
    v128.store(lane, over(minus(v128.load(lane, BY_VOLATILITY), earlier), level), BY_VOLATILITY);
  }
}

function addDeltasAndVegas(pass: usize, policy: usize, deltas: usize, vegas: usize): void {
  const greeks = whole(pass, Pass.Greeks);
  const indices = whole(greeks, GreekField.IndexCount);
  const empty = amount(policy, Field.Units) == 0;
  const start = whole(policy, Field.RefillMonth) * ROW;
  if (empty && start == 0) return;
  const end = (whole(policy, Field.Term) + 1) * ROW;

  for (let i: usize = 0; i < whole(policy, Field.HoldingCount); i++) {
    const holding = whole(policy, Field.Holdings) + i * HOLDING;
    const growth = growthOf(holding, whole(pass, Pass.Growth), whole(pass, Pass.FundSize));
    contract(BY_VALUE, holding, growth, start, end);
    for (let index: usize = 0; index < indices; index++) {
      const pair = whole(holding, HoldingField.Fund) * indices + index;
      const exposure = whole(greeks, GreekField.Exposures) + pair * ExposureField.Size * 8;
      if (amount(exposure, ExposureField.Weight) == 0) continue;
      if (!empty) addRow(deltas + index * ROW, BY_VALUE, amounts(exposure, ExposureField.Weight));
      const tangent = whole(exposure, ExposureField.Tangent);
      if (tangent == 0) continue;
      contract(BY_VOLATILITY, holding, tangent, start, end);
      if (empty) rebase(growth + start, tangent + start);
      addRow(vegas + index * ROW, BY_VOLATILITY, both(1));
    }
  }
}

/** A key rate lowers the log price at T of 1 paid at T + k by duration(T + k) − duration(T). */
function addAnnuityRho(pass: usize, policy: usize, tenor: usize, rho: usize): void {
  const term = whole(policy, Field.Term);
  const durations = whole(tenor, TenorField.Durations);
  const first = whole(tenor, TenorField.First);
  fillRows(BY_RATE, 1, both(0));
  addRow(BY_RATE, MATURITY_FACTOR, amounts(durations, <i32>term));
  for (let year = first > term ? (first - term) / 12 : 0; year < whole(policy, Field.AnnuityYears); year++) {
    const month = term + 12 * year;
    if (month > whole(tenor, TenorField.Last)) break;
    const fall = amount(whole(policy, Field.Annuity), <i32>year) * amount(durations, <i32>month);
    addRow(BY_RATE, bondPrices(pass, policy) + year * ROW, both(-fall));
  }
  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    accumulate(rho + lane, times(v128.load(lane, BY_RATE), v128.load(lane, D_MATURITY_FACTOR)));
  }
}

function addRhos(pass: usize, policy: usize, rhos: usize): void {
  const greeks = whole(pass, Pass.Greeks);
  for (let i: usize = 0; i < whole(greeks, GreekField.TenorCount); i++) {
    const tenor = whole(greeks, GreekField.Tenors) + i * TenorField.Size * 8;
    const first = whole(tenor, TenorField.First);
    const last = min(whole(tenor, TenorField.Last), whole(policy, Field.Term));
    const durations = whole(tenor, TenorField.Durations) + first * 8;
    if (first <= last) addWeighted(rhos + i * ROW, D_ACCRUALS + first * ROW, durations, last + 1 - first);
    if (whole(policy, Field.AnnuityYears) > 0) addAnnuityRho(pass, policy, tenor, rhos + i * ROW);
  }
}

/** Writes the deltas, vegas and rhos of the last traced projection, and gives the address that follows them. */
export function writeFirstOrder(pass: usize, policy: usize, figures: usize): usize {
  const indices = whole(whole(pass, Pass.Greeks), GreekField.IndexCount);
  const count: usize = 2 * indices + whole(whole(pass, Pass.Greeks), GreekField.TenorCount);
  fillRows(figures, count, both(0));
  sweepBack(policy);
  addDeltasAndVegas(pass, policy, figures, figures + indices * ROW);
  addRhos(pass, policy, figures + 2 * indices * ROW);
  return figures + count * ROW;
}

/** Writes each index's second difference about `net`, the base's row. It overwrites the unit values. */
export function writeGammas(pass: usize, policy: usize, net: usize, gammas: usize): void {
  const greeks = whole(pass, Pass.Greeks);
  const size = whole(greeks, GreekField.FundCount) * 8;
  const bump = amounts(greeks, GreekField.GammaBump);
  for (let index: usize = 0; index < whole(greeks, GreekField.IndexCount); index++) {
    const gamma = gammas + index * ROW;
    const rise = whole(greeks, GreekField.GammaFactors) + 2 * index * size;
    fillRows(gamma, 1, both(0));
    if (!moves(policy, rise)) continue;
    for (let factors = rise; factors <= rise + size; factors += size) {
      valueUnits(pass, policy, factors);
      project<Off>(pass, policy);
      for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
        const change = minus(netOf(policy, OUTCOME, lane), v128.load(net + lane));
        accumulate(gamma + lane, over(change, times(bump, bump)));
      }
    }
  }
}
