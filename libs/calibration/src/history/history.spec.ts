import { describe, expect, test } from '@jest/globals';
import {
  bestOf,
  calibrate,
  describeReturns,
  HistoryCalibrator,
  MomentMatcher,
  sampleReturns,
} from '#calibration';
import { normalQuantile, randomStream } from '#numerics';
import { familyOf } from './families.js';
import { standardisedMoments } from './model-moments.js';
import { hamiltonFilter, regimesOf } from './regimes.js';

const MONTH = 1 / 12;
const draws = (count, draw) => {
  const stream = randomStream(1, 'history', 0);
  return Array.from({ length: count }, (_, i) => draw(stream, i));
};

describe('densities', () => {
  const moments = { mean: 0, sd: 0.05, skewness: 0, excessKurtosis: 1 };
  const lattice = { centre: 0, sd: 0.05, period: 4, resolution: 48 };
  const density = (type, values, points) =>
    familyOf(type, moments, MONTH).logDensity(values, Float64Array.from(points), lattice);

  test("CGMY at Y = 0, by Fourier, is variance gamma by Bessel's K, out to 20 deviations", () => {
    const [C, G, M] = [30, 28, 45];
    const points = [-1, -0.4, -0.1, 0, 0.03, 0.2, 0.6];
    const closed = density(
      'variance-gamma',
      { drift: 0.2, nu: 1 / C, theta: C * (1 / M - 1 / G), sigma: Math.sqrt((2 * C) / (G * M)) },
      points,
    );
    density('cgmy', { drift: 0.2, C, G, M, Y: 0 }, points).forEach((value, i) =>
      expect(value).toBeCloseTo(closed[i], 5),
    );
  });

  test.each([
    [
      'merton',
      { drift: 0.1, sigma: 0.1, lambda: 3, jumpMean: -0.04, jumpSd: 0.06 },
      -0.02,
      0.01 + 3 * (0.0016 + 0.0036),
    ],
    [
      'kou',
      { drift: 0.1, sigma: 0.1, lambda: 4, pUp: 0.25, etaUp: 25, etaDown: 20 },
      -0.01,
      0.01 + 2 / 625 + 6 / 400,
    ],
  ])('%s has a mass of 1, and its mean and variance', (type, values, mean, variance) => {
    const points = Array.from({ length: 3000 }, (_, i) => i / 1000 - 1.5);
    const heights = density(type, values, points);
    const moment = (n) =>
      points.reduce((sum, x, i) => sum + (x - mean / 12) ** n * Math.exp(heights[i]), 0) / 1000;
    expect([moment(0), moment(1), moment(2)]).toEqual(
      [1, 0, variance / 12].map((value) => expect.closeTo(value, 7)),
    );
  });
});

test('the filter and the smoother agree with a sum over every path of regimes', () => {
  const p = { drift1: 0.12, drift2: -0.2, sigma1: 0.1, sigma2: 0.3, leaveRate1: 1, leaveRate2: 3 };
  const returns = Float64Array.of(0.01, -0.09, 0.04, 0.002, -0.15, 0.02);
  const moved = 1 - Math.exp(-4 / 12);
  const chain = [
    [1 - moved / 4, moved / 4],
    [0.75 * moved, 1 - 0.75 * moved],
  ];
  const normal = (x, regime) => {
    const sd = p[`sigma${regime + 1}`] / Math.sqrt(12);
    return Math.exp(-(((x - p[`drift${regime + 1}`] / 12) / sd) ** 2) / 2) / (sd * Math.sqrt(2 * Math.PI));
  };
  const weights = Array.from({ length: 64 }, (_, path) =>
    returns.reduce((product, x, t) => {
      const now = (path >> t) & 1;
      return product * (t === 0 ? [0.75, 0.25] : chain[(path >> (t - 1)) & 1])[now] * normal(x, now);
    }, 1),
  );
  const sum = (values) => values.reduce((a, b) => a + b);
  expect(sum(hamiltonFilter(p, MONTH, returns).terms)).toBeCloseTo(Math.log(sum(weights)), 10);
  const { smoothed, transition } = regimesOf(p, MONTH, returns);
  expect(transition[1][0]).toBeCloseTo(chain[1][0], 12);
  smoothed.forEach((chance, t) =>
    expect(chance).toBeCloseTo(sum(weights.filter((_, path) => (path >> t) & 1)) / sum(weights), 4),
  );
});

describe('Table 3 of "Risk Control of Variable Annuities with Ratchet"', () => {
  const matched = (type, fixed, given) => {
    const matcher = new MomentMatcher(type, given, 1, fixed);
    const { best } = bestOf([0, 1, 2].map((start) => matcher.search(start)));
    expect(best.converged).toBe(true);
    return matcher.space.values(best.point);
  };

  test.each([
    ['merton', 0.211, { jumpSd: 0.0204 }, { drift: 0.1227, sigma: 0.1329, lambda: 0.1769, jumpMean: -0.15 }],
    ['cgmy', 0.2111, { Y: 0.8 }, { drift: 0.2799, C: 0.6235, G: 21.0775, M: 39.5137 }],
  ])(
    'gives its %s fit, as closely as the rounding of its figures allows',
    (type, excessKurtosis, fixed, printed) => {
      const moments = { mean: 0.0962, sd: 0.1473, skewness: -0.1969, excessKurtosis };
      const fit = matched(type, fixed, moments);
      const nudged = Object.entries(moments).map(([key, value]) =>
        matched(type, fixed, { ...moments, [key]: value + 5e-5 }),
      );
      if (fixed.jumpSd) nudged.push(matched(type, { jumpSd: fixed.jumpSd + 5e-5 }, moments));
      for (const [name, value] of Object.entries(printed)) {
        const rounding = nudged.reduce((sum, other) => sum + Math.abs(other[name] - fit[name]), 5e-5);
        expect(rounding / Math.abs(value)).toBeLessThan(0.01);
        expect(Math.abs(fit[name] - value)).toBeLessThan(rounding);
      }
    },
  );
});

test.each([
  ['black-scholes', { sigma: 0.2, drift: 0.1 }, [1, 0, 1, 0, 3, 0, 15, 0, 105]],
  // With ν equal to the step, a return has Laplace's law, whose even moments are n! / 2^(n/2).
  ['variance-gamma', { sigma: 0.2, nu: MONTH, theta: 0, drift: 0.1 }, [1, 0, 1, 0, 6, 0, 90, 0, 2520]],
  // Jumps of one size, once a step, have Poisson's.
  ['merton', { sigma: 0, lambda: 12, jumpMean: 0.1, jumpSd: 0, drift: 0 }, [1, 0, 1, 1, 4, 11, 41, 162, 715]],
])('the standardised moments of %s have their closed forms', (type, values, expected) => {
  expect(standardisedMoments(type, values, MONTH, 8)).toEqual(
    expected.map((moment) => expect.closeTo(moment, 5)),
  );
});

describe('a fit', () => {
  const normal = draws(240, (stream) => 0.005 + 0.04 * stream.normal());
  const fitOf = (type, returns, ...rest) =>
    calibrate(new HistoryCalibrator(type, { returns, step: MONTH }, ...rest));

  test('of Black-Scholes has the textbook errors, criteria and quantiles', () => {
    const { moments, qq } = describeReturns(normal);
    const fit = fitOf('black-scholes', normal);
    const sigma = moments.sd * Math.sqrt(12);
    expect(fit.parameters).toMatchObject([
      { value: expect.closeTo(sigma, 8), standardError: expect.closeTo(sigma / Math.sqrt(480), 6) },
      {
        value: expect.closeTo(12 * moments.mean, 8),
        standardError: expect.closeTo(sigma / Math.sqrt(20), 6),
      },
    ]);
    expect(fit.logLikelihood).toBeCloseTo(-120 * (1 + Math.log(2 * Math.PI * moments.sd ** 2)), 8);
    expect(fit.bic - fit.aic).toBeCloseTo(2 * Math.log(240) - 4, 8);
    qq.probabilities.forEach((p, i) =>
      expect(fit.quantiles[i]).toBeCloseTo(moments.mean + moments.sd * normalQuantile(p), 6),
    );
  });

  test.each([
    ['merton', 'sigma'],
    ['kou', 'sigma'],
    ['variance-gamma', 'nu'],
    ['regime-switching', 'sigma1'],
  ])('of %s to prices that often stand still stops at the bound on %s, and says so', (type, name) => {
    const fit = fitOf(
      type,
      normal.map((x, i) => (i % 30 < 12 ? 0 : x)),
    );
    expect(fit.parameters.find((parameter) => parameter.name === name)).toMatchObject({
      status: 'on-bound',
      interval: null,
    });
    expect(fit.notes.join()).toContain(`${name} is on a bound`);
  });

  test('by moments takes the normal’s error of σ, though the sample’s tails are too thin to show it', () => {
    const thin = draws(240, (_, i) => (i % 2 ? 0.05 : -0.05));
    const [{ value, standardError }] = fitOf('black-scholes', thin, 'moments').parameters;
    expect(standardError).toBeCloseTo(value / Math.sqrt(480), 7);
  });

  test('to moments that the model cannot have says that it did not converge', () => {
    const fit = fitOf(
      'variance-gamma',
      draws(240, (stream) => 0.1 * stream.uniform()),
      'moments',
    );
    expect(fit.converged).toBe(false);
    expect(fit.notes.join()).toContain('cannot match these moments');
  });
});

test('the tests of a series that alternates have their closed forms', () => {
  const { tests } = describeReturns(draws(100, (_, i) => (i % 2 ? 0.5 : -0.5)));
  expect(tests.jarqueBera.statistic).toBeCloseTo(100 / 6, 10);
  // The autocorrelation at lag k is ±(n − k)/n.
  expect(tests.ljungBox.statistic).toBeCloseTo((102 / 100) * (1200 - 78), 8);
});

describe('resampling', () => {
  const weekdays = draws(125, (_, i) => new Date(Date.UTC(2021, 0, 1 + i)))
    .filter((date) => date.getUTCDay() % 6 !== 0)
    .map((date) => date.toISOString().slice(0, 10));
  const historyOf = (dates) => ({
    dates,
    prices: dates.map((date) => +date.slice(5).replace('-', '')),
    rows: dates.map((_, i) => i + 2),
  });
  const without = (from, to) => historyOf(weekdays.filter((date) => date < from || date > to));

  test("takes each month's last price, and leaves out an unfinished month", () => {
    const { sample, warnings } = sampleReturns(without('2021-03-03', '2021-03-24'), {
      frequency: 'monthly',
      dividendYield: 0.012,
    });
    expect(sample.dates).toEqual(['2021-01-29', '2021-02-26', '2021-03-31', '2021-04-30']);
    expect(sample.returns[1]).toBeCloseTo(Math.log(331 / 226) + 0.001, 12);
    expect(warnings.join()).toContain('2021-05-05');
  });

  test('reinvests a dividend on its date', () => {
    const amounts = weekdays.map((date) => (date === '2021-02-10' ? 21 : 0));
    const history = { ...historyOf(weekdays), dividends: { basis: 'paid', amounts } };
    const { sample } = sampleReturns(history, { frequency: 'monthly', dividends: true });
    expect(sample.returns[0]).toBeCloseTo(Math.log((1.1 * 226) / 129), 12);
  });

  test.each([
    ['daily', '2021-03-03', '2021-03-24', 'row 45: there is a gap from 2021-03-02 to 2021-03-25'],
    ['weekly', '2021-03-08', '2021-03-12', 'gap from 2021-03-05 to 2021-03-15'],
    ['monthly', '2021-03-03', '2021-03-31', 'gap from 2021-03-02 to 2021-04-01'],
  ])('refuses a gap in %s returns', (frequency, from, to, message) => {
    expect(() => sampleReturns(without(from, to), { frequency })).toThrow(message);
  });

  test('refuses a finer frequency than the prices have', () => {
    const monthly = historyOf(['2021-01-29', '2021-02-26', '2021-03-31']);
    expect(() => sampleReturns(monthly, { frequency: 'weekly' })).toThrow('too far for weekly returns');
  });
});
