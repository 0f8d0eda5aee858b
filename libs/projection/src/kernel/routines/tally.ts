// Routines that add a policy's figures for a block of scenarios to the tile's sums.
import { CASH_FLOWS, type CashFlow } from '#policy';
import type { Code, Value } from '../code/code.js';
import { FIGURE, type Routine, routine, routines, scalarRoutine, SHARED } from '../code/routine.js';

/** Reads the ith figure of a projection: its own, or with `ofBase` the base's. */
type Reader = (i: number, ofBase?: boolean) => Value;
export type Measure = (code: Code, read: Reader) => Value;

export const figure =
  (i: number): Measure =>
  (_, read) =>
    read(i);

const flow = (name: CashFlow, read: Reader): Value => read(CASH_FLOWS.indexOf(name));

/** Claims less rider fees. */
export const NET: Measure = (code, read) => code.sub(flow('claims', read), flow('riderFees', read));

/** The best estimate less the account. */
export const OUTGO: Measure = (code, read) =>
  code.add(NET(code, read), code.sub(flow('expenses', read), flow('baseFees', read)));

export const changeIn =
  (measure: Measure): Measure =>
  (code, read) =>
    code.sub(
      measure(code, read),
      measure(code, (i) => read(i, true)),
    );

/**
 * Sums some measures over the scenarios, and for others the squares of the draws' totals. It takes them one at a time
 * and in order, so that a scenario's lane does not matter. Its arguments: the figures, the base's, the policy's sums and
 * then squares, and its open draws.
 */
export const policyTally = (summed: readonly Measure[], squared: readonly Measure[]): Routine =>
  scalarRoutine('policyTally', (code, args) => {
    const [own, base, results, open] = [args.next(), args.next(), args.next(), args.next()];
    const [first, mask] = [code.loadWhole(SHARED.firstScenario), code.loadWhole(SHARED.drawMask)];
    const sums = summed.map(() => code.variable(code.constant(0)));
    const squares = squared.map(() => code.variable(code.constant(0)));
    // A draw that spans several blocks stays open between them, and its square falls in the last.
    const draws = squared.map((_, i) => code.variable(code.splat(open, 8 * i)));
    code.loop(0, code.loadWhole(SHARED.live), 1, (scenario) => {
      const at = code.times(scenario, 8);
      const read: Reader = (i, ofBase) => code.splat(code.plus(ofBase ? base : own, at), i * FIGURE);
      sums.forEach((sum, i) => code.set(sum, code.add(sum, summed[i](code, read))));
      draws.forEach((draw, i) => code.set(draw, code.add(draw, squared[i](code, read))));
      code.when(code.same(code.bitsAnd(code.plus(first, scenario), mask), mask), () =>
        draws.forEach((draw, i) => {
          code.set(squares[i], code.add(squares[i], code.mul(draw, draw)));
          code.set(draw, code.constant(0));
        }),
      );
    });
    [...sums, ...squares].forEach((result, i) => code.storeOne(results, 8 * i, result));
    draws.forEach((draw, i) => code.storeOne(open, 8 * i, draw));
  });

/** Adds some measures to the book's sums by scenario, and others to a group's. Its arguments: the figures, and those two. */
export const scenarioTally = (ofBook: readonly Measure[], ofGroup: readonly Measure[]): Routine =>
  routine('scenarioTally', (code, args) => {
    const [own, book, group] = [args.next(), args.next(), args.next()];
    code.loop(0, FIGURE, code.lanes * 8, (at) => {
      const read: Reader = (i) => code.load(code.plus(own, at), i * FIGURE);
      ofBook.forEach((measure, i) => code.addTo(code.plus(book, at), i * FIGURE, measure(code, read)));
      ofGroup.forEach((measure, i) => code.addTo(code.plus(group, at), i * FIGURE, measure(code, read)));
    });
  });

/**
 * Adds the first or the second difference of claims less rider fees. Its arguments: where it goes, the figures after a
 * rise, after a fall and in the base, and the address of the divisor.
 */
export const difference = routines((order: 1 | 2) =>
  routine('difference', (code, args) => {
    const [target, ...projections] = [args.next(), args.next(), args.next(), args.next()];
    const divisor = code.splat(args.next());
    code.loop(0, FIGURE, code.lanes * 8, (at) => {
      const [up, down, base] = projections.map((own) =>
        NET(code, (i) => code.load(code.plus(own, at), i * FIGURE)),
      );
      const change = order === 1 ? code.sub(up, down) : code.add(code.sub(up, base), code.sub(down, base));
      code.addTo(code.plus(target, at), 0, code.div(change, divisor));
    });
  }),
);

/** Adds a cohort's figures to its policy's. Its arguments: the policy's, the cohort's, and the address of its weight. */
export const ADD_COHORT = routine('addCohort', (code, args) => {
  const [policy, cohort, weight] = [args.next(), args.next(), code.splat(args.next())];
  code.loop(0, CASH_FLOWS.length * FIGURE, code.lanes * 8, (at) =>
    code.addTo(code.plus(policy, at), 0, code.mul(weight, code.load(code.plus(cohort, at)))),
  );
});
