// Adds the figures of the policy in hand to the sums.
import { Field, Keep, Pass, STRIP } from '../src/kernel/layout';
import { ROW, accumulate, whole } from './memory';
import { storeRow } from './rows';
import { both, plus, times } from './vector';

const SQUARES = memory.data(STRIP * 8, 64);

function addTo(target: usize, row: usize): void {
  accumulate(target, v128.load(row, 0));
  accumulate(target + 16, v128.load(row, 16));
  accumulate(target + 32, v128.load(row, 32));
  accumulate(target + 48, v128.load(row, 48));
}

function plusSquare(sum: v128, value: v128): v128 {
  return plus(sum, times(value, value));
}

/** The first lane in which a figure or its square is not finite, or −1. */
export function firstFault(pass: usize, live: i32): i32 {
  let a = both(0);
  let b = a;
  let c = a;
  let d = a;
  const figures = whole(pass, Pass.Figures);
  for (let row = figures; row < figures + whole(pass, Pass.FigureCount) * ROW; row += ROW) {
    a = plusSquare(a, v128.load(row, 0));
    b = plusSquare(b, v128.load(row, 16));
    c = plusSquare(c, v128.load(row, 32));
    d = plusSquare(d, v128.load(row, 48));
  }
  storeRow(SQUARES, a, b, c, d);
  for (let lane = 0; lane < live; lane++) if (!isFinite(load<f64>(<usize>lane * 8, SQUARES))) return lane;
  return -1;
}

/** Sums by policy take the scenarios one at a time and in order, so that a scenario's lane does not matter. */
export function tally(pass: usize, policy: usize, index: usize, firstScenario: usize, live: usize): void {
  let policySum = whole(pass, Pass.PolicySums) + index * whole(pass, Pass.PolicySumsSize);
  let draw = whole(pass, Pass.Draws) + index * whole(pass, Pass.DrawsSize);
  let stripSum = whole(pass, Pass.StripSums);
  const drawMask = whole(pass, Pass.DrawMask);

  for (let figure: usize = 0; figure < whole(pass, Pass.FigureCount); figure++) {
    const row = whole(pass, Pass.Figures) + figure * ROW;
    const keep = whole(whole(pass, Pass.Keeps), <i32>figure);
    if (keep & Keep.ByPolicy) {
      let sum = load<f64>(policySum);
      for (let lane: usize = 0; lane < live; lane++) sum += load<f64>(row + lane * 8);
      store<f64>(policySum, sum);
      policySum += 8;
    }
    if (keep & Keep.Squares) {
      // A draw that spans several blocks stays open between them, and its square falls in the last.
      let squares = load<f64>(policySum);
      let total = load<f64>(draw);
      for (let lane: usize = 0; lane < live; lane++) {
        total += load<f64>(row + lane * 8);
        if (((firstScenario + lane) & drawMask) != drawMask) continue;
        squares += total * total;
        total = 0;
      }
      store<f64>(policySum, squares);
      store<f64>(draw, total);
      policySum += 8;
      draw += 8;
    }
    if (keep & Keep.ByScenario) {
      addTo(stripSum, row);
      stripSum += ROW;
    }
    if (keep & Keep.ByGroup) {
      addTo(stripSum + whole(policy, Field.Group) * ROW, row);
      stripSum += whole(pass, Pass.GroupCount) * ROW;
    }
  }
}
