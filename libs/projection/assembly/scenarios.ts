// Turns the host's scenarios into the rows of one strip.
import { STRIP } from '../src/kernel/layout';
import { DEFLATORS, ROW, VECTOR } from './memory';
import { both, minus, over, plus, times } from './vector';

/** Copies `live` paths into rows. Spare lanes repeat the last path, so that they hold ordinary numbers. */
export function transpose(paths: usize, live: i32, months: usize, rows: usize): void {
  for (let lane = 0; lane < STRIP; lane++) {
    const path = paths + <usize>min(lane, live - 1) * (months + 1) * 8;
    for (let month: usize = 0; month <= months; month++) {
      store<f64>(rows + month * ROW + <usize>lane * 8, load<f64>(path + month * 8));
    }
  }
}

export function loadDeflators(paths: usize, live: i32, months: usize): void {
  transpose(paths, live, months, DEFLATORS);
}

/** Fills row j of `factors` with level(j) / level(j − 1). */
export function loadIndex(paths: usize, live: i32, months: usize, factors: usize): void {
  transpose(paths, live, months, factors);
  for (let at = factors + (months + 1) * ROW - VECTOR; at >= factors + ROW; at -= VECTOR) {
    v128.store(at, over(v128.load(at), v128.load(at - ROW)));
  }
}

/** Fills row j of `growth` with what 1 in a fund has become by month j, before any fee. */
export function growFund(weights: usize, indices: usize, factors: usize, months: usize, growth: usize): void {
  const size = (months + 1) * ROW;
  memory.fill(growth, 0, size);
  for (let index: usize = 0; index < indices; index++) {
    const weight = load<f64>(weights + index * 8);
    if (weight == 0) continue;
    const factor = factors + index * size;
    for (let at = ROW; at < size; at += VECTOR) {
      v128.store(growth + at, plus(v128.load(growth + at), times(both(weight), v128.load(factor + at))));
    }
  }
  for (let at = growth; at < growth + ROW; at += VECTOR) v128.store(at, both(1));
  for (let at = growth + ROW; at < growth + size; at += VECTOR) {
    v128.store(at, times(v128.load(at), v128.load(at - ROW)));
  }
}

/**
 * Fills `tangent` with the derivative of a fund's growth in the volatility of one index, on which it has `weight`.
 * `logTangents` has the rows of ∂ log level / ∂ volatility, and `factors` the index's monthly growth factors.
 */
export function growTangent(
  weight: f64,
  factors: usize,
  logTangents: usize,
  growth: usize,
  months: usize,
  tangent: usize,
): void {
  memory.fill(tangent, 0, ROW);
  for (let at = ROW; at < (months + 1) * ROW; at += VECTOR) {
    const before = v128.load(growth + at - ROW);
    const carried = times(v128.load(tangent + at - ROW), over(v128.load(growth + at), before));
    const step = minus(v128.load(logTangents + at), v128.load(logTangents + at - ROW));
    const added = times(times(both(weight), before), times(v128.load(factors + at), step));
    v128.store(tangent + at, plus(carried, added));
  }
}

/** Fills `table` with the deflators on another curve, under which every fund grows by the monthly `shift`. */
export function shiftDeflators(shift: usize, months: usize, table: usize): void {
  for (let at: usize = 0; at < (months + 1) * ROW; at += VECTOR) {
    v128.store(table + at, over(v128.load(at, DEFLATORS), v128.load64_splat(shift + (at / ROW) * 8)));
  }
}
