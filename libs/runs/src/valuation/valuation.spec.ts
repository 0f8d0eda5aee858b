import { beforeAll, describe, expect, test } from '@jest/globals';
import { flatCurve, simulatedScenarios } from '#market';
import { mean, standardError } from '#numerics';
import { SYNTHETIC_MARKET, syntheticBook } from '#policy';
import { explainValuation, VALUE_COLUMNS } from '#runs';
import { blackScholes, policy, runInMemory, specOf } from '../testing/memory.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const expectNear = (actual, expected) =>
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-10 * Math.abs(expected));
const results = ({ figures, policies, scenarios }) => ({ figures, policies, scenarios });

describe('a book of every product', () => {
  const book = [...syntheticBook({ count: 1300, seed: 1 })].map((row, i) => ({
    ...row,
    count: 1 + (i % 3) / 2,
  }));
  const { indices, correlation, funds } = SYNTHETIC_MARKET;
  const spec = specOf({
    market: {
      indices: Object.fromEntries(indices.map(({ name, sigma }) => [name, blackScholes(sigma)])),
      correlation,
      funds,
    },
    assumptions: {
      mortality: { makeham: { a: 0.00022, b: 2.7e-6, c: 1.124 } },
      lapse: { rate: 0.05, dynamic: { slope: 1.25, trigger: 1.1, min: 0.5, max: 1 } },
      expenses: { perPolicy: 60, inflation: 0.03 },
    },
    scenarios: { count: 330, seed: 'test' },
    groupBy: ['Product', 'sex'],
  });
  const run = (changes, rows = book) => runInMemory({ ...spec, ...changes }, { 'book.csv': rows });
  let whole;
  beforeAll(async () => {
    whole = await run({ shards: { policies: 5000, scenarios: 5000 } });
  });

  test.each([
    [{ policies: 1, scenarios: 1 }, 36],
    [{ policies: 300, scenarios: 129 }, 6],
    [{ policies: 1024, scenarios: 128 }, 6],
  ])('has the same bits in shards of %j as in one', async (shards, count) => {
    const cut = await run({ shards });
    // One more shard tests the scenarios.
    expect([whole.shards.length, cut.shards.length]).toEqual([2, count + 1]);
    expect(results(cut)).toEqual(results(whole));
  });

  test('has the same bits with no groups, in the shards of the default plan', async () => {
    const plain = await run({ groupBy: undefined });
    expect(results(plain)).toEqual({ ...results(whole), figures: { ...whole.figures, groups: undefined } });
  });

  test('has the same bits on a file of the same scenarios, with its columns in another order', async () => {
    const models = indices.map(({ name, sigma }) => ({ name, ...blackScholes(sigma) }));
    const set = simulatedScenarios({ seed: 'test', curve: flatCurve(0.03), indices: models, correlation })(
      0,
      330,
      360,
    );
    const file = {
      ...set,
      levels: set.levels.toReversed(),
      indices: indices.map(({ name }) => name.toUpperCase()).toReversed(),
      names: whole.scenarios.map(({ id }) => id),
    };
    const stored = await runInMemory(
      { ...spec, scenarios: { file: 'esg.csv' }, shards: { policies: 512, scenarios: 128 } },
      { 'book.csv': book, 'esg.csv': file },
    );
    // A file has no model, and so no exact prices to be tested against.
    const { evidence, sampling } = whole.figures;
    expect(results({ ...stored, figures: { ...stored.figures, evidence, sampling } })).toEqual(
      results(whole),
    );
    expect(stored.warnings).toEqual([
      expect.stringContaining('models and correlation are not used'),
      expect.stringContaining('esg.csv has no yield curves'),
      expect.stringContaining('the tail is too thin'),
    ]);
    expect(await explainValuation(stored.basis, stored.catalogue, 700, 200)).toEqual(
      await explainValuation(whole.basis, whole.catalogue, 700, 200),
    );
  });

  test('has totals that are the sum of its policies, the sum of its groups and the mean of its scenarios', () => {
    const { totals, groups, standardErrors } = whole.figures;
    expect(whole.policies.map(({ id }) => id)).toEqual(book.map(({ id }) => id));
    expect(totals).toMatchObject({ policies: 1300, policyCount: sum(book.map(({ count }) => count)) });
    expect([groups.length, sum(groups.map((group) => group.totals.policies))]).toEqual([38, 1300]);
    for (const column of VALUE_COLUMNS) {
      const draws = whole.scenarios.map((row) => row[column]);
      expectNear(sum(whole.policies.map((row) => row[column])), totals[column]);
      expectNear(sum(groups.map((group) => group.totals[column])), totals[column]);
      expectNear(mean(draws), totals[column]);
      expectNear(standardError(draws), standardErrors[column]);
    }
  });

  test('gives a group the totals and standard error that it has as a book of its own', async () => {
    const { labels, totals } = whole.figures.groups[3];
    expect(labels).toEqual({ Product: 'ABRU', sex: 'M' });
    const alone = await run(
      {},
      book.filter((row) => row.labels.product === 'ABRU' && row.sex === 'M'),
    );
    for (const [name, value] of Object.entries(alone.figures.totals)) expectNear(totals[name], value);
  });

  test("explains a policy in each scenario, to the run's own mean and standard error", async () => {
    const draws = [];
    for (let scenario = 1; scenario <= 330; scenario++) {
      const { totals } = await explainValuation(whole.basis, whole.catalogue, 1291, scenario);
      draws.push(totals.claims - totals.riderFees);
    }
    expectNear(mean(draws), whole.policies[1291].guaranteeValue);
    expectNear(standardError(draws), whole.policies[1291].standardError);
    await expect(explainValuation(whole.basis, whole.catalogue, 0, 331)).rejects.toThrow('numbered 1 to 330');
    await expect(explainValuation(whole.basis, whole.catalogue, 1300, 1)).rejects.toThrow(
      'no policy at position',
    );
  });
});

describe("the user's own scenarios", () => {
  const esg = {
    count: 2,
    months: 2,
    indices: ['stocks'],
    names: ['up', 'down'],
    deflators: Float64Array.of(1, 0.99, 0.98, 1, 0.95, 0.9),
    levels: [Float64Array.of(50, 55, 60, 50, 45, 40)],
  };
  // The rider fee takes exactly 1% a month.
  const gmmb = policy({
    termMonths: 2,
    count: 3,
    livingType: 'maturity',
    livingBase: 100,
    riderFee: -12 * Math.log(0.99),
  });
  const spec = specOf({
    market: { indices: undefined },
    assumptions: { mortality: 'none', expenses: { perPolicy: 12 } },
    scenarios: { file: 'esg.csv' },
  });

  test('give what a hand calculation gives', async () => {
    const { figures, scenarios, policies, warnings } = await runInMemory(spec, {
      'book.csv': [gmmb],
      'esg.csv': esg,
    });
    const fees = [1.1 * 0.99 + 1.188 * 0.98, 0.9 * 0.95 + 0.792 * 0.9].map((fee) => 3 * fee);
    const claim = 3 * (100 - 80 * 0.99 * 0.99) * 0.9;
    const [up, down] = [-fees[0], claim - fees[1]];
    const expenses = (3 * (0.99 + 0.98 + 0.95 + 0.9)) / 2;
    const expected = {
      accountValue: 300,
      claims: claim / 2,
      riderFees: mean(fees),
      baseFees: 0,
      expenses,
      guaranteeValue: (up + down) / 2,
      bestEstimate: 300 + expenses + (up + down) / 2,
      standardError: (down - up) / 2,
    };
    for (const [name, value] of Object.entries(expected)) {
      expectNear(figures.totals[name], value);
      expectNear(policies[0][name], value);
    }
    expect(scenarios.map(({ id }) => id)).toEqual(['up', 'down']);
    expectNear(scenarios[1].guaranteeValue, down);
    expect(warnings).toEqual([expect.stringContaining('the tail is too thin')]);
  });

  test('are refused if they end before a policy does, or lack an index', async () => {
    const files = { 'book.csv': [gmmb, policy({ id: 'B', termMonths: 3 })], 'esg.csv': esg };
    await expect(runInMemory(spec, files)).rejects.toThrow(
      'esg.csv: the scenarios end at month 2, but policy B runs for 3',
    );
    await expect(
      runInMemory({ ...spec, market: { ...spec.market, indices: { stock: {} } } }, files),
    ).rejects.toThrow('market.indices.stock: esg.csv has no column "stock"; did you mean "stocks"?');
  });
});

test('a maturity guarantee on the first index is a Black-Scholes put', async () => {
  const indices = { 1: blackScholes(0.05), 2: blackScholes(0.2) };
  const { figures, scenarios } = await runInMemory(
    specOf({
      market: { curve: { flatRate: -0.005 }, indices, indexOrder: ['2', '1'] },
      scenarios: { count: 5000 },
    }),
    { 'book.csv': [policy({ termMonths: 120, livingType: 'maturity', livingBase: 100 })] },
  );
  expect(Math.abs(figures.totals.claims - 28.093655)).toBeLessThan(4 * figures.totals.standardError);
  expect(scenarios.map(({ id }) => id)).toEqual(Array.from({ length: 5000 }, (_, s) => String(s + 1)));
});

test('one scenario has no standard error, and says so', async () => {
  const run = await runInMemory(specOf({ scenarios: { count: 1 } }), {
    'book.csv': [policy({ riderFee: 0.01 })],
  });
  expect([run.figures.totals.standardError, run.policies[0].standardError]).toEqual([0, 0]);
  expect(run.warnings).toEqual([expect.stringContaining('cannot be estimated')]);
});

test('a figure that overflows fails the run', async () => {
  const huge = policy({ count: 1e10, holdings: [{ fund: null, value: 1e300 }] });
  await expect(runInMemory(specOf(), { 'book.csv': [huge] })).rejects.toMatchObject({
    name: 'NumericalError',
  });
});

test('a missing partial gives no total', async () => {
  const run = (deliver) =>
    runInMemory(specOf({ shards: { scenarios: 256 } }), { 'book.csv': [policy()] }, deliver);
  await expect(run((shards) => shards.toSpliced(1, 1))).rejects.toThrow('a partial is missing');
  await expect(run((shards) => shards.toSpliced(-2, 1))).rejects.toThrow('out of order: policies 1–1 ×');
  await expect(run((shards) => shards.slice(0, -1))).rejects.toThrow('out of order: tests of scenarios');
});
