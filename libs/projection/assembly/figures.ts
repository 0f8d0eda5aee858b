// Cash flows from outcomes.
import { Field, Figure, Outcome } from '../src/kernel/layout';
import { CLAIMS, EXPENSES, EXPOSURE, OUTCOME, ROW, VECTOR, amounts } from './memory';
import { minus, plus, times } from './vector';

function row(rows: usize, index: i32, lane: usize): usize {
  return rows + <usize>index * ROW + lane;
}

/** Claims less rider fees. */
export function netOf(policy: usize, outcome: usize, lane: usize): v128 {
  const fees = times(v128.load(row(outcome, Outcome.Exposure, lane)), amounts(policy, Field.RiderShare));
  return minus(v128.load(row(outcome, Outcome.Claims, lane)), fees);
}

function outgoOf(policy: usize, outcome: usize, lane: usize): v128 {
  const fees = times(v128.load(row(outcome, Outcome.Exposure, lane)), amounts(policy, Field.BaseShare));
  return plus(netOf(policy, outcome, lane), minus(v128.load(row(outcome, Outcome.Expenses, lane)), fees));
}

/** Writes the figures up to `Net`, from OUTCOME. */
export function writeFigures(policy: usize, figures: usize): void {
  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    const exposure = v128.load(lane, EXPOSURE);
    v128.store(row(figures, Figure.Claims, lane), v128.load(lane, CLAIMS));
    v128.store(row(figures, Figure.RiderFees, lane), times(exposure, amounts(policy, Field.RiderShare)));
    v128.store(row(figures, Figure.BaseFees, lane), times(exposure, amounts(policy, Field.BaseShare)));
    v128.store(row(figures, Figure.Expenses, lane), v128.load(lane, EXPENSES));
    v128.store(row(figures, Figure.Net, lane), netOf(policy, OUTCOME, lane));
  }
}

/** Writes the figures that only a variant has. */
export function writeChanges(policy: usize, base: usize, figures: usize): void {
  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    const outgo = outgoOf(policy, OUTCOME, lane);
    const net = v128.load(row(figures, Figure.Net, lane));
    v128.store(row(figures, Figure.Outgo, lane), outgo);
    v128.store(row(figures, Figure.NetChange, lane), minus(net, netOf(policy, base, lane)));
    v128.store(row(figures, Figure.OutgoChange, lane), minus(outgo, outgoOf(policy, base, lane)));
  }
}
