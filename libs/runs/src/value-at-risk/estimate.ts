// What own funds would be at the horizon after a given move, from a completed run's proxy.
import { FaultList, findName, InputError, suggestion } from '#errors';
import { estimateMean, leverageOf, mean, termsAt } from '#numerics';
import type { RiskBasis } from './basis.js';
import { moveFault } from './factors.js';
import type { FactorFigures, ValueAtRiskFigures } from './figures.js';
import { hedgeGain } from './hedges.js';
import { intervalOf, quadrature } from './measures.js';
import { OuterScenarios } from './outer.js';
import { bookLoss, regressorsOf, remainingIn } from './proxy.js';

/** A move says where the period ends, and not how it gets there, so the loss is the mean over this many ways. */
const PATHS = 64;

export interface MoveEstimate {
  /** It is never a valuation. */
  estimate: true;
  months: number;
  /** Every factor, with the move that was taken for it and its fitted range. */
  factors: (Omit<FactorFigures, 'atVar'> & { move: number })[];
  ownFundsToday: number;
  /** In today's money, as are the rest. */
  loss: number;
  hedgeGain: number;
  ownFunds: number;
  /** It joins the proxy's error, that of today's value, and the spread of the loss over the paths. */
  standardError: number;
  errors: Record<'proxy' | 'inner' | 'path', number>;
  /** The 95% interval of `ownFunds`. */
  confidence: number[];
}

/** Why a completed run can give no estimate. */
export function whyNoEstimate({ proxy }: ValueAtRiskFigures): string | undefined {
  if (!proxy) return 'it was valued by plain nesting, and has no proxy';
  return proxy.passed ? undefined : 'its proxy failed its test';
}

function valuesOf(
  basis: RiskBasis,
  ranges: readonly FactorFigures[],
  move: Readonly<Record<string, number>>,
) {
  const names = ranges.map(({ name }) => name);
  const values = ranges.map(({ neutral }) => neutral);
  const [faults, given] = [new FaultList(), new Set<number>()];
  for (const [written, value] of Object.entries(move)) {
    const refuse = (cause: string): void => faults.add({ path: `move.${written}`, cause });
    const k = findName(names, written);
    if (k < 0) refuse(`the run has no such risk factor${suggestion(written, names)}`);
    else if (given.has(k)) refuse(`"${names[k]}" is given twice`);
    else {
      const { low, high } = ranges[k];
      const [from, to] = [low, high].map((end) => Number(end.toPrecision(6)));
      const fault =
        value >= low && value <= high
          ? moveFault(basis.factors[k], value)
          : `is outside the range that the proxy was fitted on, ${from} to ${to}`;
      if (fault) refuse(`${value} ${fault}`);
      given.add(k);
      values[k] = value;
    }
  }
  faults.throwIfAny();
  return values;
}

/** `basis` is that of the run's last stage. A factor that `move` leaves out takes its neutral value. */
export function estimateMove(
  basis: RiskBasis,
  figures: ValueAtRiskFigures,
  move: Readonly<Record<string, number>>,
): MoveEstimate {
  const { polynomial } = basis;
  const { proxy, today, factors, horizon } = figures;
  if (!polynomial || !proxy?.passed)
    throw new InputError(`the run can give no estimate: ${whyNoEstimate(figures)}`);
  const values = valuesOf(basis, factors, move);
  const outer = new OuterScenarios(basis);
  const periods = Array.from({ length: PATHS }, (_, path) => outer.periodAt({ values, path }));
  const terms = periods.map((period) => termsAt(polynomial, regressorsOf(period)));
  const leverage = leverageOf(
    polynomial,
    polynomial.terms.map((_, i) => mean(terms.map((each) => each[i]))),
  );
  if (leverage > polynomial.greatestLeverage)
    throw new InputError({
      path: 'move',
      cause:
        'each move is within its range, but together they lie beyond every point that the proxy was fitted on',
    });

  const gains = periods.map(hedgeGain);
  const losses = Float64Array.from(periods, (period, i) => bookLoss(polynomial, period) - gains[i]);
  const { mean: loss, standardError: ofMean } = estimateMean(losses);
  const errors = {
    proxy: proxy.errorScale * remainingIn(periods[0]) * Math.sqrt(leverage),
    inner: today.standardError,
    path: ofMean * Math.sqrt(PATHS),
  };
  const standardError = quadrature(errors.proxy, errors.inner, errors.path);
  const ownFunds = today.ownFunds - loss;
  return {
    estimate: true,
    months: horizon.months,
    factors: factors.map(({ atVar: _atVar, ...factor }, k) => ({ ...factor, move: values[k] })),
    ownFundsToday: today.ownFunds,
    loss,
    hedgeGain: mean(gains),
    ownFunds,
    standardError,
    errors,
    confidence: intervalOf(ownFunds, standardError, basis.proxy.tests),
  };
}
