// unit value(j) = Σ over holdings of value × retention^j × level(j). Fees are in the retention, so all the holdings of a
// fund share one table of levels whatever they pay.
import { routine, routines, ROW, vectorsOf } from '../code/routine.js';

/** The most holdings in one sweep, whose weights must stay in registers. */
export const SWEEP = 5;

/** Its arguments: the bytes of the rows, the rows to write and to add to, the values and retentions, and the funds' levels. */
export const unitValues = routines((holdings: number, adds: boolean) =>
  routine('unitValues', (code, args) => {
    const [bytes, target, source, numbers] = [args.next(), args.next(), args.next(), args.next()];
    const held = Array.from({ length: holdings }, (_, i) => ({
      levels: args.table(),
      weight: code.variable(code.splat(numbers, 16 * i)),
      retention: code.splat(numbers, 16 * i + 8),
    }));
    code.loop(0, bytes, ROW, (row) => {
      const rows = held.map(({ levels }) => code.plus(levels, row));
      const [to, from] = [code.plus(target, row), code.plus(source, row)];
      for (const offset of vectorsOf(code)) {
        const parts = held.map(({ weight }, i) => code.mul(weight, code.load(rows[i], offset)));
        code.store(
          to,
          offset,
          [...(adds ? [code.load(from, offset)] : []), ...parts].reduce((sum, part) => code.add(sum, part)),
        );
      }
      for (const { weight, retention } of held) code.set(weight, code.mul(weight, retention));
    });
  }),
);
