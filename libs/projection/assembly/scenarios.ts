// Turns the host's scenarios into the rows of one strip.
import { STRIP } from '../src/kernel/layout';
import { DEFLATORS, ROW, VECTOR } from './memory';
import { both, over, plus, times } from './vector';

/** Copies `live` paths into rows. Spare lanes repeat the last path, so that they hold ordinary numbers. */
function transpose(paths: usize, live: i32, months: usize, rows: usize): void {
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
