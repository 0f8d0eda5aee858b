// Routines that turn a block's scenarios into the tables that policies read. Each takes the bytes of a strip's rows first.
import { expOf } from '#product';
import type { Code, Value } from '../code/code.js';
import { type Routine, routine, routines, ROW, vectorsOf } from '../code/routine.js';

interface Row {
  /** The month's value in the ith table. Table 0 is the one being written. */
  readonly now: (table: number) => Value;
  readonly before: (table: number) => Value;
  readonly number: (i: number) => Value;
}

/** Its arguments are the bytes, the address of its numbers, the table to write, and those to read. */
function monthByMonth(
  name: string,
  reads: number,
  first: number,
  formula: (code: Code, row: Row) => Value,
): Routine {
  return routine(name, (code, args) => {
    const [bytes, numbers] = [args.next(), args.next()];
    const tables = Array.from({ length: reads + 1 }, () => args.table());
    for (const offset of vectorsOf(code)) code.store(tables[0], offset, code.constant(first));
    code.loop(0, code.minus(bytes, ROW), code.lanes * 8, (at) => {
      const value = formula(code, {
        now: (table) => code.load(code.plus(tables[table], at), ROW),
        before: (table) => code.load(code.plus(tables[table], at)),
        number: (i) => code.splat(numbers, 8 * i),
      });
      code.store(code.plus(tables[0], at), ROW, value);
    });
  });
}

/** An index's growth in each month, from its levels. */
export const INDEX_STEPS = monthByMonth('indexSteps', 1, 1, (code, { now, before }) =>
  code.div(now(1), before(1)),
);

/** The same after its volatility moves by a number, from its steps and the tangents of its log level. */
export const BUMPED_STEPS = monthByMonth('bumpedSteps', 2, 1, (code, { now, before, number }) =>
  code.mul(now(1), expOf(code, code.mul(number(0), code.sub(now(2), before(2))))),
);

/** A fund's growth in each month: the weighted sum of its indices' steps. */
export const fundSteps = routines((indices: number) =>
  monthByMonth('fundSteps', indices, 1, (code, { now, number }) =>
    Array.from({ length: indices }, (_, i) => code.mul(number(i), now(i + 1))).reduce((sum, part) =>
      code.add(sum, part),
    ),
  ),
);

/** What 1 in a fund has become, from its steps. */
export const FUND_LEVELS = monthByMonth('fundLevels', 1, 1, (code, { now, before }) =>
  code.mul(before(0), now(1)),
);

/** The derivative of a fund's step in an index's volatility, from its weight, the index's steps and its log tangents. */
export const STEP_TANGENTS = monthByMonth('stepTangents', 2, 0, (code, { now, before, number }) =>
  code.mul(code.mul(number(0), now(1)), code.sub(now(2), before(2))),
);

/** That of the fund's level, by the product rule, from its steps, its levels and its steps' tangents. */
export const LEVEL_TANGENTS = monthByMonth('levelTangents', 3, 0, (code, { now, before }) =>
  code.add(code.mul(before(0), now(1)), code.mul(before(2), now(3))),
);
