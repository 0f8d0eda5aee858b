// Routines that turn the adjoints of a policy's monthly inputs, or bumped projections, into Greeks.
import type { Whole } from '../code/code.js';
import { FIGURE, routine, routines, ROW, vectorsOf } from '../code/routine.js';

/** The most tables in one contraction. */
export const CONTRACTED = 3;
/** The months that are added to a sum between loading it and storing it. */
const MONTHS_TOGETHER = 4;

/**
 * For each table, adds Σ value × retention^j × adjoint(j) × table(j) to some Greeks. Its arguments: the bytes of the rows, the
 * adjoints, the value and retention, the Greeks, and room for a row of sums a table; then each table, with a list of the
 * address of some weights, their number, and the offset of the Greek that takes each.
 *
 * All the funds' tables together outgrow the second-level cache, so each is read once and in order. Sums that stayed in
 * registers would cover only part of a row, and need several passes.
 */
export const contraction = routines((tables: number) =>
  routine('contraction', (code, args) => {
    const [bytes, adjoints, numbers, greeks] = [args.next(), args.next(), args.next(), args.figures()];
    const sums = args.next();
    const reads = Array.from({ length: tables }, () => ({ rows: args.table(), list: args.next() }));
    const [weight, retention] = [code.variable(code.splat(numbers)), code.splat(numbers, 8)];
    const row = code.variable(code.whole(0));

    function addMonths(count: number): void {
      const [adjoint, ...rows] = [adjoints, ...reads.map(({ rows }) => rows)].map((table) =>
        code.plus(table, row),
      );
      const weights = Array.from({ length: count }, () => {
        const own = code.variable(weight);
        code.set(weight, code.mul(weight, retention));
        return own;
      });
      for (const offset of vectorsOf(code)) {
        const weighted = weights.map((own, month) => code.mul(own, code.load(adjoint, month * ROW + offset)));
        rows.forEach((own, table) => {
          const sum = weighted.reduce(
            (soFar, each, month) => code.add(soFar, code.mul(each, code.load(own, month * ROW + offset))),
            code.load(sums, table * ROW + offset),
          );
          code.store(sums, table * ROW + offset, sum);
        });
      }
      code.advance(row, count * ROW);
    }

    code.loop(0, tables * ROW, code.lanes * 8, (at) => code.store(code.plus(sums, at), 0, code.constant(0)));
    for (const count of [MONTHS_TOGETHER, 1]) {
      const fits = (): Whole => code.below(code.plus(row, (count - 1) * ROW), bytes);
      code.when(fits(), () =>
        code.repeat(() => {
          addMonths(count);
          return fits();
        }),
      );
    }
    reads.forEach(({ list }, table) =>
      code.loop(0, code.loadWhole(list, 4), 1, (entry) => {
        const share = code.splat(code.plus(code.loadWhole(list), code.times(entry, 8)));
        const greek = code.plus(greeks, code.loadWhole(code.plus(list, code.times(entry, 4)), 8));
        for (const offset of vectorsOf(code))
          code.addTo(greek, offset, code.mul(share, code.load(sums, table * ROW + offset)));
      }),
    );
  }),
);

/** A key rate's whole numbers: the first month that it moves, the month after the last, and the address of its slopes. */
export const KEY_RATE_SIZE = 12;

/** Its arguments: the month after the policy's last, the derivatives in the log shift, the rhos, the key rates and their end. */
export const RHOS = routine('rhos', (code, args) => {
  const [afterTerm, byShift, rho] = [args.next(), args.next(), code.variable(args.figures())];
  const offsets = vectorsOf(code);
  code.loop(args.next(), args.next(), KEY_RATE_SIZE, (key) => {
    const [first, slopes] = [code.loadWhole(key), code.loadWhole(key, 8)];
    const end = code.variable(code.loadWhole(key, 4));
    code.when(code.below(afterTerm, end), () => code.set(end, afterTerm));
    code.when(code.below(first, end), () => {
      const sums = offsets.map((offset) => code.variable(code.load(rho, offset)));
      code.loop(first, end, 1, (month) => {
        const slope = code.splat(code.plus(slopes, code.times(month, 8)));
        const row = code.plus(byShift, code.times(month, ROW));
        sums.forEach((sum, i) => code.set(sum, code.add(sum, code.mul(slope, code.load(row, offsets[i])))));
      });
      offsets.forEach((offset, i) => code.store(rho, offset, sums[i]));
    });
    code.advance(rho, FIGURE);
  });
});

/** Sets a block's figures to 0, from the first argument to the second. */
export const CLEAR = routine('clear', (code, args) => {
  code.loop(args.next(), args.next(), code.lanes * 8, (at) => code.store(at, 0, code.constant(0)));
});
