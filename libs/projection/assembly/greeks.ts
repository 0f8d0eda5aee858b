// Greeks of claims less rider fees. docs/greeks.md gives the method.
import { EventField, Field, GreekField, Pass, STRIP, TenorField } from '../src/kernel/layout';
import { adjointEvent } from './adjoint-event';
import { adjointLift } from './adjoint-lift';
import { adjointMonths } from './adjoint-months';
import { D_DISCOUNTS, D_MATURITY_FACTOR, D_STATE, D_STATE_ROWS } from './adjoint-state';
import { bondPrices } from './annuity';
import { addDeltasAndVegas } from './fund-greeks';
import { netOf } from './figures';
import { onlyLifts } from './lift-bases';
import { MATURITY_FACTOR, OUTCOME, ROW, VECTOR, accumulate, amount, amounts, whole } from './memory';
import { project } from './project';
import { addRow, addWeighted, fillRows } from './rows';
import { moves, shockUnits } from './shocked-units';
import { Off } from './switches';
import { ENTRY, eventOf, rewind } from './tape';
import { both, minus, over, times } from './vector';

/** An annuity's derivative in one key rate. */
const BY_RATE = memory.data(STRIP * 8, 64);

/** Fills D_UNIT_VALUES and D_DISCOUNTS from the tape. */
function sweepBack(policy: usize): void {
  const shape = whole(policy, Field.Shape);
  fillRows(D_STATE, D_STATE_ROWS, both(0));
  // The months up to here have yet to go back, on the state that `rewind` last restored.
  let last = whole(policy, Field.Term);
  for (let event = whole(policy, Field.EventCount); event-- > 0;) {
    const month = eventOf(policy, event, EventField.Month);
    const steps = eventOf(policy, event, EventField.Steps);
    if (onlyLifts(shape, steps)) {
      adjointMonths(policy, shape, month - 1, last);
      adjointLift(policy, shape, month, steps, event * ENTRY);
    } else {
      if (last > month) adjointMonths(policy, shape, month, last);
      adjointEvent(policy, shape, month, steps, event * ENTRY);
    }
    rewind(policy, shape, event * ENTRY);
    last = month - 1;
  }
  adjointMonths(policy, shape, 0, last);
}

/** A key rate moves the log price at T of 1 paid at T + k by slope(T + k) − slope(T). */
function addAnnuityRho(pass: usize, policy: usize, tenor: usize, rho: usize): void {
  const term = whole(policy, Field.Term);
  const slopes = whole(tenor, TenorField.Slopes);
  const first = whole(tenor, TenorField.First);
  fillRows(BY_RATE, 1, both(0));
  addRow(BY_RATE, MATURITY_FACTOR, both(-amount(slopes, <i32>term)));
  for (let year = first > term ? (first - term) / 12 : 0; year < whole(policy, Field.AnnuityYears); year++) {
    const month = term + 12 * year;
    if (month > whole(tenor, TenorField.Last)) break;
    const move = amount(whole(policy, Field.Annuity), <i32>year) * amount(slopes, <i32>month);
    addRow(BY_RATE, bondPrices(pass, policy) + year * ROW, both(move));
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
    const slopes = whole(tenor, TenorField.Slopes) + first * 8;
    if (first <= last) addWeighted(rhos + i * ROW, D_DISCOUNTS + first * ROW, slopes, last + 1 - first);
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
      shockUnits(pass, policy, factors);
      project<Off>(pass, policy);
      for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
        const change = minus(netOf(policy, OUTCOME, lane), v128.load(net + lane));
        accumulate(gamma + lane, over(change, times(bump, bump)));
      }
    }
  }
}
