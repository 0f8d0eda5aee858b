// From the last stage's parts to the figures.
import { leverageOf, mean, quantile, randomStream, termsAt } from '#numerics';
import type { ResultSink } from '../common/rows.js';
import { formatCount } from '../common/wording.js';
import { mainLevel, type Estimate, type Knowing, type Point, type RiskBasis } from './basis.js';
import type { Split } from './contributions.js';
import { rangeOf } from './design.js';
import type { ProxyFigures, ProxyTest, ScenarioFigures, ValueAtRiskFigures } from './figures.js';
import { hedgeGain, openingHedges } from './hedges.js';
import { correctedLoss, nestedLoss, type Residual } from './measures.js';
import { nameOf, pointOf, writeOuterTable, type OuterTable } from './outer-part.js';
import { OuterScenarios, stillPoint } from './outer.js';
import { bookLoss, regressorNames, regressorsOf, remainingIn } from './proxy.js';
import { beyond, nextTo, ranked, spreadOver } from './ranking.js';
import type { Outgo } from './revalue.js';
import { comparisonOf, lossesAlone } from './standard-formula.js';

export type Fitted = Knowing<'spread' | 'observed' | 'polynomial' | 'chosen'>;
type Concluded = Promise<{ figures: ValueAtRiskFigures; warnings: string[] }>;

const rootMeanSquare = (values: readonly number[]): number =>
  Math.sqrt(mean(values.map((value) => value * value)));

/** What both methods report. */
function setting(basis: RiskBasis, opening: Estimate, { moves }: OuterTable, around: readonly Point[]) {
  const { method, horizon, portfolio, exposures, factors, standardFormula } = basis;
  const { months, count, levels, file, copula } = horizon;
  const accountValue = exposures.reduce((sum, { held }) => sum + held, 0);
  const hedges = openingHedges(new OuterScenarios(basis).periodAt(stillPoint(basis)));
  const source = file ? 'file' : copula.degreesOfFreedom ? 'student' : 'gaussian';
  return {
    method,
    horizon: { months, count, levels, mainLevel: mainLevel(basis), source },
    today: {
      policies: portfolio.policies,
      accountValue,
      bestEstimate: accountValue + opening.mean,
      standardError: opening.standardError,
      hedges,
      ownFunds: standardFormula?.ownFunds ?? hedges - opening.mean,
    },
    factors: factors.map(({ name, label, unit, risk, neutral }, k) => ({
      name,
      label,
      unit,
      risk,
      neutral,
      ...rangeOf(moves[k], neutral),
      atVar: mean(around.map(({ values }) => values[k])),
    })),
  } satisfies Partial<ValueAtRiskFigures>;
}

/** The inner noise is left in the error, so that revaluations too noisy to test the proxy cannot pass it. */
function testOf(name: ProxyTest['name'], residuals: readonly Residual[], limit?: number): ProxyTest {
  const errors = residuals.map(({ residual }) => residual);
  return {
    name,
    points: errors.length,
    meanError: mean(errors),
    rootMeanSquare: rootMeanSquare(errors),
    largestError: errors.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)),
    noise: Math.sqrt(mean(residuals.map(({ variance }) => variance))),
    passed: limit === undefined ? null : rootMeanSquare(errors) <= limit,
  };
}

function failureOf({ tests, limit }: ProxyFigures): string[] {
  const shown = (amount: number): string => formatCount(Number(amount.toPrecision(3)));
  return tests
    .filter(({ passed }) => passed === false)
    .map(
      ({ name, rootMeanSquare: error, noise }) =>
        `The proxy FAILED its test on the ${name} scenarios, so no VaR is given: its error is ${shown(error)}, and the limit is ${shown(limit)}. ` +
        (2 * noise * noise > error * error
          ? 'Most of that is the noise of the revaluations: raise scenarios.count.'
          : 'Raise proxy.points, proxy.policies or proxy.scenarios, or use the method nested.'),
    );
}

export async function concludeProxy(
  basis: Fitted,
  joined: { outer: OuterTable; revalued: Outgo; alone: Outgo; contributions: Split },
  sink: ResultSink,
): Concluded {
  const { polynomial, chosen, observed, horizon, factors } = basis;
  const { outer: table, revalued: outgo, contributions: split } = joined;
  const [losses, hedgeGains] = table.figures;
  const outer = new OuterScenarios(basis);
  const points = chosen.revalued.map((point, i) => {
    const period = outer.periodAt(point);
    const [full, fitted] = [outgo.means[i] - observed.opening.mean, bookLoss(polynomial, period)];
    const { role, level, values, path } = point;
    const gain = hedgeGain(period);
    const figures: ScenarioFigures = {
      scenario: role === 'wide' || path === null ? null : nameOf(table, path),
      role,
      level,
      moves: values,
      loss: full - gain,
      standardError: Math.sqrt(outgo.variances[i]),
      hedgeGain: gain,
      proxy: fitted - gain,
    };
    const leverage = leverageOf(polynomial, termsAt(polynomial, regressorsOf(period)));
    const unitError = remainingIn(period) * Math.sqrt(leverage);
    return { role, level, figures, unitError, residual: full - fitted, variance: outgo.variances[i] };
  });
  const having = (...roles: string[]) => points.filter(({ role }) => roles.includes(role));
  const loss = correctedLoss(losses, horizon.levels, observed.opening, (role, level) =>
    having(role).filter((point) => point.level === level),
  );

  // A book that runs no risk is fitted to within rounding, which must pass.
  const rounding = 1e-9 * Math.abs(observed.opening.mean);
  const unexpected = quantile(losses.toSorted(), mainLevel(basis)) - mean(losses);
  const limit = Math.max(rounding, basis.proxy.tolerance * Math.abs(unexpected));
  const tests = [
    testOf('likely', having('likely'), limit),
    testOf('tail', having('at', 'beyond'), limit),
    testOf('wide', having('wide')),
  ];
  const passed = tests.every((test) => test.passed !== false);
  const proxy: ProxyFigures = {
    passed,
    limit,
    tests,
    fittingPoints: basis.proxy.points,
    variables: regressorNames(basis).map((name, k) => ({
      name,
      centre: polynomial.centres[k],
      halfRange: polynomial.halfRanges[k],
    })),
    terms: polynomial.terms.map((variables, i) => ({ variables, coefficient: polynomial.coefficients[i] })),
    errorScale: Math.max(
      ...[having('likely'), having('at', 'beyond'), having('wide')].map((some) =>
        rootMeanSquare(some.map(({ residual, unitError }) => residual / unitError)),
      ),
    ),
    ...(!passed && { rejectedLoss: loss }),
  };
  const explained = split.byFactor.reduce((sum, part) => sum + part.mean, split.still.mean);
  await writeOuterTable(sink, basis, table, {
    [passed ? 'proxyLoss' : 'rejectedLoss']: losses,
    hedgeGain: hedgeGains,
  });
  const standardFormula = comparisonOf(basis, passed ? lossesAlone(basis, joined.alone) : {});
  const figures: ValueAtRiskFigures = {
    ...setting(basis, observed.opening, table, chosen.around),
    loss: passed ? loss : null,
    revalued: points.map((point) => point.figures),
    ...(passed && {
      contributions: {
        still: split.still.mean,
        factors: split.byFactor.map(({ mean: contribution, standardError }, k) => ({
          name: factors[k].name,
          contribution,
          standardError,
        })),
        correction: loss.var[mainLevel(basis)] - explained,
      },
    }),
    ...(standardFormula && { standardFormula }),
    proxy,
  };
  return { figures, warnings: [...failureOf(proxy), ...(basis.standardFormula?.warnings ?? [])] };
}

export async function concludeNested(
  basis: RiskBasis,
  { opening, outer: table, revalued: outgo }: { opening: Estimate; outer: OuterTable; revalued: Outgo },
  sink: ResultSink,
): Concluded {
  const { horizon, proxy, scenarios } = basis;
  const [hedgeGains] = table.figures;
  const losses = outgo.means.map((value, s) => value - opening.mean - hedgeGains[s]);
  const standardErrors = outgo.variances.map(Math.sqrt);
  const order = ranked(losses);
  const around = (level: number): number[] => nextTo(order, level, Math.max(2, beyond(order, level).length));
  const loss = nestedLoss(losses, horizon.levels, opening, (level) =>
    rootMeanSquare(around(level).map((s) => standardErrors[s])),
  );
  const level = mainLevel(basis);
  const listed = (role: 'at' | 'beyond', some: readonly number[]): ScenarioFigures[] =>
    some.map((s) => ({
      scenario: nameOf(table, s),
      role,
      level,
      moves: pointOf(table, s).values,
      loss: losses[s],
      standardError: standardErrors[s],
      hedgeGain: hedgeGains[s],
    }));
  const stream = randomStream(scenarios.seed, 'revaluations', 0);
  await writeOuterTable(sink, basis, table, {
    loss: losses,
    standardError: standardErrors,
    hedgeGain: hedgeGains,
  });
  const standardFormula = comparisonOf(basis);
  const points = around(level).map((s) => pointOf(table, s));
  const figures: ValueAtRiskFigures = {
    ...setting(basis, opening, table, points),
    loss,
    revalued: [
      ...listed('at', nextTo(order, level, proxy.tail)),
      ...listed('beyond', spreadOver(beyond(order, level), proxy.tail, stream)),
    ],
    ...(standardFormula && { standardFormula }),
  };
  return { figures, warnings: [...(basis.standardFormula?.warnings ?? [])] };
}
