import { beforeAll, describe, expect, test } from '@jest/globals';
import { realWorldLaw } from '#market';
import { randomStream } from '#numerics';
import { earlierRuns, parseSpec } from '#runs';
import { policy, resolveInMemory, runInMemory, specOf } from '../testing/memory.js';

function historyOf(months) {
  const returns = new Float64Array(months);
  const model = { type: 'merton', sigma: 0.1, lambda: 2, jumpMean: -0.07, jumpSd: 0.06 };
  realWorldLaw(model, { rate: 0.08 }).simulator(1 / 12)(randomStream(1, 'prices', 0), returns);
  const prices = returns.reduce((levels, x) => [...levels, levels.at(-1) * Math.exp(x)], [100]);
  const dates = prices.map((_, i) => new Date(Date.UTC(1990, i, 1)).toISOString().slice(0, 10));
  return { dates, prices, rows: prices.map((_, i) => i + 2) };
}

const MODELS = [
  'black-scholes',
  'merton',
  { type: 'cgmy', method: 'moments' },
  { type: 'regime-switching', method: 'baum-welch', name: 'regimes' },
];
const fitting = (changes) => ({ kind: 'calibration', history: 'prices', models: MODELS, ...changes });
const swaptions = {
  convention: 'normal',
  quotes: [
    [1, 0.009],
    [5, 0.008],
    [10, 0.0072],
  ].map(([expiry, volatility]) => ({ row: 2, expiry, tenor: 5, volatility })),
};
const files = {
  prices: historyOf(400),
  short: historyOf(30),
  tiny: historyOf(10),
  swaptions,
  'book.csv': [policy({ livingType: 'maturity', livingBase: 100 })],
};

beforeAll(async () => {
  files.fits = await runInMemory(fitting(), files);
  files.rates = await runInMemory(
    { kind: 'calibration', swaptions: 'swaptions', curve: { flatRate: 0.03 } },
    files,
  );
});

test('a run has a shard for each start, ranks its fits and names its data', async () => {
  const { kind, basis } = await resolveInMemory(fitting(), files);
  expect(kind.plan(basis)).toHaveLength(1 + 4 + 3 + 4);
  const { data, fits, ranking, sample } = files.fits.figures;
  expect(data).toEqual({ kind: 'history', datasetId: 'prices', observations: 400 });
  // CGMY cannot reach this skewness with Y held, so it comes last whatever its AIC.
  expect(fits.map(({ converged }) => converged)).toEqual([true, true, false, true]);
  expect(ranking).toEqual(['merton', 'regimes', 'black-scholes', 'cgmy/moments']);
  expect(files.fits.warnings.join()).toContain('In the fit cgmy/moments, the search did not converge');
  expect(fits[2].name).toBe('cgmy/moments');
  expect(fits[2].parameters).toContainEqual(
    expect.objectContaining({ name: 'Y', value: 0.8, status: 'held' }),
  );
  expect(fits[3].regimes.smoothed).toHaveLength(sample.dates.length);
  expect(fits[1].density).toHaveLength(sample.histogram.centres.length);
});

test.each([
  [{ history: 'tiny' }, 'there are 10 monthly returns, and a fit needs at least 24'],
  [{ history: 'short' }, 'models[1]: merton needs at least 50 returns, but short gives 30'],
  [{ history: { file: 'prices', from: '2040-01-01' } }, 'the file runs from 1990-01-01 to 2023-05-01'],
  [{ history: { file: 'prices', dividends: true } }, 'no column of dividends'],
  [{ models: ['heston'] }, 'heston cannot be fitted to history'],
  [{ models: ['merton', 'merton'] }, 'appears twice'],
  [{ models: ['mertn'] }, 'models[0]: must be "black-scholes", "merton"'],
  [
    { models: [{ type: 'kou', method: 'baum-welch' }] },
    'models[0].method: must be maximum-likelihood or moments',
  ],
  [{ models: [{ type: 'merton', fixed: { jumpSD: 0.1 } }] }, 'did you mean "jumpSd"'],
  [{ models: [{ type: 'cgmy', fixed: { Y: 2 } }] }, "within the search's bounds"],
  [{ quotes: 'prices' }, 'only one'],
])('%j is refused', async (changes, message) => {
  await expect(resolveInMemory(fitting(changes), files)).rejects.toThrow(message);
});

describe('a later run', () => {
  const valuing = (model, market = {}, changes = {}) =>
    specOf({
      market: { indices: { equity: { model } }, ...market },
      scenarios: { count: 64, seed: 1 },
      ...changes,
    });

  test.each([
    [undefined, () => undefined, 'the mean correction'],
    ['esscher', (drift) => ({ esscher: { drift } }), 'the Esscher transform'],
    [{ riskAversion: -1 }, () => ({ riskAversion: -1 }), 'a risk aversion of -1'],
  ])('with the measure %j is the run with the best fit written out', async (measure, written, words) => {
    const { model, drift } = files.fits.figures.fits[1];
    const run = await runInMemory(valuing({ calibration: 'fits', measure }), files);
    expect(run.figures.totals.claims).toBeGreaterThan(0);
    expect(run.figures.totals).toEqual(
      (await runInMemory(valuing({ ...model, measure: written(drift) }), files)).figures.totals,
    );
    expect(run.warnings).toContain(
      `market.indices.equity.model is the fit "merton" (rank 1 of 4), made risk-neutral by ${words}.`,
    );
  });

  test('takes rates, and the models that it is compared under', async () => {
    const models = [
      { name: 'other', indices: { equity: { model: { calibration: 'fits', fit: 'regimes' } } } },
    ];
    const rates = { calibration: 'rates', correlation: { equity: 0.2 } };
    const { basis } = await resolveInMemory(
      valuing({ calibration: 'fits', fit: 'black-scholes' }, { rates }, { models }),
      files,
    );
    expect(basis.scenarios.rates).toEqual({
      ...files.rates.figures.fits[0].model,
      correlation: { equity: 0.2 },
    });
    expect(basis.models[0].dynamics.models).toEqual([files.fits.figures.fits[3].model]);
  });

  test.each([
    [
      { calibration: 'fits', fit: 'mertin' },
      'model.fit: the calibration has no fit "mertin"; did you mean "merton"',
    ],
    [{ calibration: 'rates' }, 'gives no model of an index'],
    [
      { calibration: 'fits', fit: 'regimes', measure: { riskAversion: 0 } },
      'model.measure: is not available for regime-switching',
    ],
    [{ calibration: 'fits', measure: 'escher' }, 'model.measure: must be'],
  ])('refuses %j', async (model, message) => {
    await expect(resolveInMemory(valuing(model), files)).rejects.toThrow(message);
  });

  test('lists the places that name earlier runs', () => {
    const { spec } = parseSpec(valuing({ calibration: 'a' }, { rates: { calibration: 'b' } }));
    const kind = { earlierRuns: () => [{ path: ['base'], name: 'd' }] };
    expect(
      earlierRuns(kind, { ...spec, previous: 'c' }).map(({ path, name }) => `${path.join('.')}=${name}`),
    ).toEqual([
      'market.indices.equity.model.calibration=a',
      'market.rates.calibration=b',
      'previous=c',
      'base=d',
    ]);
  });
});
