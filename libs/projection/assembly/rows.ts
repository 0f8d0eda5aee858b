// Arithmetic on whole rows.
import { ROW } from './memory';
import { Off, On, on } from './switches';
import { plus, times } from './vector';

export function fillRow(row: usize, value: v128): void {
  inline.always(storeRow(row, value, value, value, value));
}

export function fillRows(rows: usize, count: usize, value: v128): void {
  for (let row = rows; row < rows + count * ROW; row += ROW) inline.always(fillRow(row, value));
}

/** `memory.copy` leaves WebAssembly, which costs more than a few rows do. */
export function copyRows(target: usize, source: usize, count: usize): void {
  for (let at: usize = 0; at < count * ROW; at += ROW) {
    const row = source + at;
    inline.always(
      storeRow(target + at, v128.load(row, 0), v128.load(row, 16), v128.load(row, 32), v128.load(row, 48)),
    );
  }
}

export function addRow(target: usize, source: usize, weight: v128): void {
  v128.store(target, plus(v128.load(target, 0), times(weight, v128.load(source, 0))), 0);
  v128.store(target, plus(v128.load(target, 16), times(weight, v128.load(source, 16))), 16);
  v128.store(target, plus(v128.load(target, 32), times(weight, v128.load(source, 32))), 32);
  v128.store(target, plus(v128.load(target, 48), times(weight, v128.load(source, 48))), 48);
}

export function scaleRow(target: usize, source: usize, weight: v128): void {
  v128.store(target, times(weight, v128.load(source, 0)), 0);
  v128.store(target, times(weight, v128.load(source, 16)), 16);
  v128.store(target, times(weight, v128.load(source, 32)), 32);
  v128.store(target, times(weight, v128.load(source, 48)), 48);
}

/** Sets each of `count` rows to that of `source` times its own weight. */
export function scaleRows(target: usize, source: usize, weights: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    inline.always(scaleRow(target + i * ROW, source + i * ROW, v128.load64_splat(weights + i * 8)));
  }
}

function addProducts<Twice>(target: usize, rows: usize, weights: usize, others: usize, count: usize): void {
  let a = v128.load(target, 0);
  let b = v128.load(target, 16);
  let c = v128.load(target, 32);
  let d = v128.load(target, 48);
  for (let row = rows, at: usize = 0; at < count * 8; row += ROW, at += 8) {
    let weight = v128.load64_splat(weights + at);
    if (on<Twice>()) weight = times(weight, v128.load64_splat(others + at));
    a = plus(a, times(weight, v128.load(row, 0)));
    b = plus(b, times(weight, v128.load(row, 16)));
    c = plus(c, times(weight, v128.load(row, 32)));
    d = plus(d, times(weight, v128.load(row, 48)));
  }
  storeRow(target, a, b, c, d);
}

/** Adds to `target` each of `count` rows times its own weight. */
export function addWeighted(target: usize, rows: usize, weights: usize, count: usize): void {
  addProducts<Off>(target, rows, weights, 0, count);
}

/** The same, with the product of two weights. */
export function addTwiceWeighted(
  target: usize,
  rows: usize,
  weights: usize,
  others: usize,
  count: usize,
): void {
  addProducts<On>(target, rows, weights, others, count);
}

export function storeRow(target: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(target, a, 0);
  v128.store(target, b, 16);
  v128.store(target, c, 32);
  v128.store(target, d, 48);
}
