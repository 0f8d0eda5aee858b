import { describe, expect, test } from '@jest/globals';
import { normalCdf } from '#numerics';
import { scenarioSetRows } from '#runs';
import { blackScholes, policy, runInMemory, specOf } from '../testing/memory.js';

const put = (changes = {}) => policy({ livingType: 'maturity', livingBase: 100, termMonths: 60, ...changes });
const run = (changes, book = [put()], files = {}) =>
  runInMemory(specOf(changes), { 'book.csv': book, ...files });
const within = (value, exact, error) => expect(Math.abs(value - exact)).toBeLessThanOrEqual(4 * error);

// The five-year put at the money, at 3%.
function exact(sigma = 0.2) {
  const d1 = (0.03 * 5) / (sigma * Math.sqrt(5)) + (sigma * Math.sqrt(5)) / 2;
  const strike = 100 * Math.exp(-0.15) * normalCdf(sigma * Math.sqrt(5) - d1);
  const density = Math.exp((-d1 * d1) / 2) / Math.sqrt(2 * Math.PI);
  const delta = -100 * normalCdf(-d1);
  return {
    price: strike + delta,
    delta,
    gamma: delta + (100 * density) / (sigma * Math.sqrt(5)),
    vega: 100 * density * Math.sqrt(5),
    rho: -5 * strike,
  };
}

describe('sampling', () => {
  test('each method meets the closed form, with less error than the one before, and the policy’s error is the book’s', async () => {
    let before = Infinity;
    for (const [sampling, draws] of [
      ['independent', 2001],
      ['antithetic', 1001],
      ['sobol', 32],
    ]) {
      const { figures, policies } = await run({ scenarios: { count: 2001, sampling } });
      const { guaranteeValue, standardError } = figures.totals;
      within(guaranteeValue, exact().price, standardError);
      expect([figures.sampling.draws, figures.evidence.passed, standardError < before]).toEqual([
        draws,
        true,
        true,
      ]);
      expect(policies[0].standardError / standardError).toBeCloseTo(1, 6);
      before = standardError;
    }
  });

  test('the error that Sobol replicates state is the spread between seeds', async () => {
    let squares = 0;
    for (let seed = 1; seed <= 40; seed++) {
      const { totals } = (await run({ scenarios: { count: 256, sampling: 'sobol', seed } })).figures;
      squares += ((totals.guaranteeValue - exact().price) / totals.standardError) ** 2;
    }
    // The mean of 40 squares of Student's t on 15 degrees of freedom is 1.15, give or take 0.29.
    expect(Math.abs(squares / 40 - 1.15)).toBeLessThan(3 * 0.29);
  });

  test('a target is met in stages, with the bits of a run that asks for that count', async () => {
    const { figures, stages, warnings } = await run({ scenarios: { count: 10, targetStandardError: 0.3 } });
    expect([stages > 1, figures.totals.standardError <= 0.3, figures.scenarios < 5000, warnings]).toEqual([
      true,
      true,
      true,
      [],
    ]);
    expect((await run({ scenarios: { count: figures.scenarios } })).figures).toEqual(figures);
  });

  test('a target that the most scenarios cannot meet is a warning', async () => {
    const { figures, warnings } = await run({
      scenarios: { count: 200, targetStandardError: 0.001, maxCount: 500 },
    });
    expect([figures.scenarios, warnings]).toEqual([
      500,
      [expect.stringContaining('the tail is too thin'), expect.stringMatching(/target of 0.001 is not met/)],
    ]);
  });
});

test('Greeks meet Black-Scholes for the book, and add up from policies and groups', async () => {
  const book = [put({ id: 'A', count: 0.25 }), put({ id: 'B', sex: 'F', count: 0.75 })];
  const { figures, policies } = await run(
    { greeks: { tenors: [1, 5] }, groupBy: ['sex'], scenarios: { count: 4000 } },
    book,
  );
  const { greeks, groups } = figures;
  for (const [greek, key] of [
    ['delta', 'equity'],
    ['gamma', 'equity'],
    ['vega', 'equity'],
    ['rho', '5'],
  ]) {
    within(greeks[greek][key], exact()[greek], greeks.standardErrors[greek][key]);
    expect(policies[0][`${greek}.${key}`] / greeks[greek][key]).toBeCloseTo(0.25, 10);
    expect(groups[0].greeks[greek][key] / greeks[greek][key]).toBeCloseTo(0.75, 10);
    expect(
      policies[1][`${greek}.${key}.standardError`] / groups[0].greeks.standardErrors[greek][key],
    ).toBeCloseTo(1, 6);
  }
});

test('every report has the same bits for any shards', async () => {
  const book = Array.from({ length: 600 }, (_, i) =>
    put({
      id: `${i}`,
      sex: i % 3 ? 'M' : 'F',
      termMonths: 1 + Math.floor(i / 20),
      riderFee: 0.01,
      livingType: i % 2 ? 'income' : 'maturity',
    }),
  );
  const spec = {
    market: {
      indices: { equity: { ...blackScholes(0.2), expectedReturn: 0.07 } },
      rates: { type: 'hull-white', meanReversion: 0.1, sigma: 0.01 },
    },
    assumptions: { mortality: { makeham: { a: 0.001, b: 0.00005, c: 1.09 } } },
    scenarios: { count: 512, sampling: 'sobol', replicates: 4 },
    greeks: true,
    cashFlows: true,
    groupBy: ['sex'],
    models: [{ name: 'calm', indices: { equity: blackScholes(0.1) } }],
  };
  const [whole, cut] = await Promise.all(
    [1024, 1].map((size) => run({ ...spec, shards: { policies: size, scenarios: size } }, book)),
  );
  expect(cut.shards.length).toBe(3 * 4 + 1);
  expect([cut.figures, cut.policies, cut.scenarios]).toEqual([
    whole.figures,
    whole.policies,
    whole.scenarios,
  ]);
});

test('other models are valued on the same random numbers', async () => {
  const models = [{ name: 'same' }, { name: 'wilder', indices: { equity: blackScholes(0.21) } }];
  const { figures } = await run({ models, scenarios: { count: 2000 } });
  const [same, { difference }] = figures.models;
  expect(same).toEqual({
    name: 'same',
    totals: figures.totals,
    difference: { guaranteeValue: 0, standardError: 0 },
  });
  within(difference.guaranteeValue, exact(0.21).price - exact().price, difference.standardError);
  expect(difference.standardError).toBeLessThan(figures.totals.standardError / 10);
  await expect(run({ models: [{ name: 'x', indices: { equty: blackScholes(0.1) } }] })).rejects.toThrow(
    'did you mean "equity"?',
  );
});

test('cash flows by year and the tail of the loss follow the lognormal, in both worlds', async () => {
  const { figures } = await run({
    market: { indices: { equity: { ...blackScholes(0.2), expectedReturn: 0.08 } } },
    assumptions: { mortality: 'none', lapse: { rate: [0.2, 0] }, expenses: { perPolicy: 12 } },
    scenarios: { count: 8000 },
    cashFlows: { percentiles: [0.95] },
    risk: { levels: [0.95] },
  });
  for (const [{ risk, cashFlows }, drift] of [
    [figures, 0.03],
    [figures.realWorld, 0.08],
  ]) {
    const deviation = 0.2 * Math.sqrt(5);
    const fifth = 100 * Math.exp((drift - 0.02) * 5 - 1.6448536 * deviation);
    const tailMean = (100 * Math.exp(drift * 5) * normalCdf(-1.6448536 - deviation)) / 0.05;
    within(risk.var[0.95], 0.8 * Math.exp(-0.15) * (100 - fifth), risk.standardErrors.var[0.95]);
    within(risk.cte[0.95], 0.8 * Math.exp(-0.15) * (100 - tailMean), risk.standardErrors.cte[0.95]);
    expect(cashFlows[4].claims.percentiles[0.95] * Math.exp(-0.15)).toBeCloseTo(risk.var[0.95], 9);
    expect(cashFlows[2]).toMatchObject({
      year: 3,
      claims: { mean: 0 },
      expenses: { mean: expect.closeTo(9.6, 10) },
      inForce: { mean: expect.closeTo(0.8, 12) },
    });
  }
});

describe('evidence', () => {
  async function exported({ basis, catalogue }, change = (level) => level) {
    const rows = [];
    for await (const batch of scenarioSetRows(basis, catalogue)) rows.push(...batch);
    const [header, ...data] = rows;
    return {
      count: basis.scenarios.count,
      months: 60,
      indices: header.slice(3),
      names: data.filter(([, month]) => month === 0).map(([name]) => String(name)),
      deflators: Float64Array.from(data, (row) => row[2]),
      levels: [Float64Array.from(data, (row) => change(row[3], row[1]))],
    };
  }
  const fromFile = (file, market = {}) =>
    run({ market: { indices: undefined, ...market }, scenarios: { file: 'esg', drawSize: 2 } }, [put()], {
      esg: file,
    });

  test('an exported set reads back to the same value and passes; with a risk premium, or on another curve, it fails', async () => {
    const original = await run({ scenarios: { count: 1000, sampling: 'antithetic' } });
    const puts = original.figures.evidence.tests.filter(({ test }) => test === 'put');
    expect(puts.at(-1)).toMatchObject({
      years: 5,
      expected: expect.closeTo(2 * normalCdf(0.1 * Math.sqrt(5)) - 1, 8),
      passed: true,
    });

    const again = await fromFile(await exported(original));
    expect([again.figures.totals, again.figures.evidence.passed, again.warnings]).toEqual([
      original.figures.totals,
      true,
      [],
    ]);
    const realWorld = await fromFile(
      await exported(original, (level, month) => level * Math.exp((0.02 * month) / 12)),
    );
    expect(realWorld.warnings).toEqual([
      expect.stringMatching(/at 5 years, the mean deflated growth of equity is 1\.1/),
      expect.stringMatching(/fails its leakage test: the accounts pay out [\d.]+% more/),
    ]);
    const otherCurve = await fromFile(await exported(original), { curve: { flatRate: 0.031 } });
    expect(otherCurve.warnings).toEqual([
      expect.stringMatching(/mean deflator over the curve's discount factor is 1\.0050/),
    ]);
  });

  test('Hull-White and jump models are tested against their exact prices', async () => {
    const merton = { model: { type: 'merton', sigma: 0.15, lambda: 0.5, jumpMean: -0.1, jumpSd: 0.15 } };
    const rates = { type: 'hull-white', meanReversion: 0.05, sigma: 0.02, correlation: { equity: 0.5 } };
    for (const market of [{ indices: { equity: merton } }, { rates }]) {
      const { evidence } = (await run({ market, scenarios: { count: 4000 } }, [put({ termMonths: 240 })]))
        .figures;
      expect(evidence.tests.filter(({ passed }) => passed !== true)).toEqual([]);
      expect(evidence.convergence.map(({ scenarios }) => scenarios).slice(-3)).toEqual([1000, 2000, 4000]);
    }
  });
});

test('assumptions differ by label, each part on its own, and a later override wins', async () => {
  const labelled = (id, product, smoker) => policy({ id, labels: { Product: product, smoker } });
  const book = [
    labelled('plain', 'A', 'no'),
    labelled('by product', 'B', 'no'),
    labelled('both', 'B', 'yes'),
    labelled('later', '7', 'yes'),
  ];
  const files = {
    'q.csv': { table: { name: 'q', firstAge: 59, rates: [0.5, 0.1] } },
    'lapse.csv': {
      columns: [
        { name: 'low', rates: [0] },
        { name: 'high', rates: [0.3] },
      ],
    },
  };
  const improvement = { baseYear: 2025, rate: 0.1 };
  const overrides = [
    { where: { product: ['B', 7] }, lapse: { file: 'lapse.csv', name: 'High' } },
    { where: { smoker: 'yes' }, mortality: { file: 'q.csv', improvement, closing: { rule: 'last-rate' } } },
    { where: { product: 7, sex: 'M' }, lapse: { rate: 0.5 } },
    { where: { product: 'C' }, expenses: { perPolicy: 1 } },
  ];
  const spec = {
    valuationDate: '2026-12-31',
    assumptions: { mortality: 'none', expenses: { perPolicy: 12 }, overrides },
    market: { curve: { flatRate: 0 } },
    scenarios: { count: 64 },
  };
  const { policies, warnings } = await run(spec, book, files);
  const expenses = (survival) => (survival === 1 ? 12 : (1 - survival) / (1 - survival ** (1 / 12)));
  [1, 0.7, 0.7 * (1 - 0.081), 0.5 * (1 - 0.081)].forEach((survival, i) =>
    expect(policies[i].expenses).toBeCloseTo(expenses(survival), 10),
  );
  expect(warnings).toEqual([
    expect.stringContaining('no policy has "C"'),
    'No policy meets assumptions.overrides[3].',
  ]);
});

test('a curve is fitted from swap rates in the specification, and reported', async () => {
  const extrapolation = { method: 'smith-wilson', ufr: 0.033 };
  const curve = {
    type: 'swap',
    terms: [1, 5, 20],
    rates: [0.021, 0.021, 0.021],
    paymentsPerYear: 1,
    creditRiskAdjustment: 0.001,
    extrapolation,
  };
  const { figures } = await run({ market: { curve }, scenarios: { count: 64 } });
  expect(figures.curve).toMatchObject({
    alpha: expect.any(Number),
    spotRates: { 1: expect.closeTo(0.02, 12), 20: expect.closeTo(0.02, 3) },
  });
  await expect(run({ market: { curve: { ...curve, rates: [0.02] } } })).rejects.toThrow(
    'market.curve: the curve has 3 terms but 1 rates',
  );
});
