// Routines that turn the adjoints of a policy's monthly inputs, or bumped projections, into Greeks.
import { acrossRow, FIGURE, routine, routines, ROW, vectorsOf } from '../code/routine.js';

/** The most tables in one contraction. */
export const CONTRACTED = 3;

/**
 * For each table, adds Σ value × retention^j × adjoint(j) × table(j) to some Greeks. Its arguments: the bytes of the rows, the
 * adjoints, the value and retention, and the Greeks; then each table, with a list of the address of some weights, their
 * number, and the offset of the Greek that takes each.
 */
export const contraction = routines((tables: number) =>
  routine('contraction', (code, args, { registers }) => {
    const [bytes, adjoints, numbers, greeks] = [args.next(), args.next(), args.next(), args.figures()];
    const reads = Array.from({ length: tables }, () => ({ rows: args.table(), list: args.next() }));
    const retention = code.splat(numbers, 8);
    acrossRow(code, (registers - 2) / (2 * tables), (lane, offsets) => {
      const weight = code.variable(code.splat(numbers));
      const sums = reads.map(() => offsets.map(() => code.variable(code.constant(0))));
      code.loop(lane, bytes, ROW, (row) => {
        const [adjoint, ...rows] = [adjoints, ...reads.map(({ rows }) => rows)].map((table) =>
          code.plus(table, row),
        );
        offsets.forEach((offset, i) => {
          const weighted = code.mul(weight, code.load(adjoint, offset));
          sums.forEach((sum, table) =>
            code.set(sum[i], code.add(sum[i], code.mul(weighted, code.load(rows[table], offset)))),
          );
        });
        code.set(weight, code.mul(weight, retention));
      });
      reads.forEach(({ list }, table) =>
        code.loop(0, code.loadWhole(list, 4), 1, (entry) => {
          const share = code.splat(code.plus(code.loadWhole(list), code.times(entry, 8)));
          const greek = code.plus(
            code.plus(greeks, lane),
            code.loadWhole(code.plus(list, code.times(entry, 4)), 8),
          );
          offsets.forEach((offset, i) => code.addTo(greek, offset, code.mul(share, sums[table][i])));
        }),
      );
    });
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
