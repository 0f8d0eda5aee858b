import { beforeAll, describe, expect, test } from '@jest/globals';
import { describeFault } from '#errors';
import { normalQuantile, quantile } from '#numerics';
import { estimateMove } from '#runs';
import { policy, resolveInMemory, runInMemory } from '../testing/memory.js';
import { blackPut, index, maturity, riskSpec } from '../testing/value-at-risk.js';

const run = (changes, book = [maturity()], files = {}) =>
  runInMemory(riskSpec(changes), { 'book.csv': book, ...files });
const expectWithin = (value, expected, error) => expect(Math.abs(value - expected)).toBeLessThan(4 * error);

describe('the first case of Feng, Cui and Li', () => {
  const CASE = {
    market: { curve: { flatRate: 0.05 }, indices: { equity: index(0.3, 0.09) } },
    horizon: { count: 8000, levels: [0.95], models: { equity: index(0.2).model } },
    scenarios: { count: 2048 },
    proxy: { scenarios: 128 },
  };
  const book = [maturity({ termMonths: 60, livingBase: 110 })];
  const put = (account, years) =>
    Math.exp(-0.25) * blackPut(account * Math.exp(0.05 * years), 110, 0.3 * Math.sqrt(years));
  let result;
  beforeAll(async () => (result = await run(CASE, book)));

  test('has its VaR and CTE', () => {
    const { loss, today } = result.figures;
    expectWithin(today.bestEstimate, 100 + put(100, 5), today.standardError);
    expectWithin(loss.var[0.95], 25.4792 - put(100, 5), loss.standardErrors.var[0.95]);
    expectWithin(loss.cte[0.95], 28.50009 - put(100, 5), loss.standardErrors.cte[0.95]);
    expect(loss.standardErrors.var[0.95]).toBeLessThan(0.2);
  });

  test('has each revaluation at its closed form', () => {
    const { revalued, today } = result.figures;
    for (const { moves, loss, standardError } of revalued)
      expectWithin(loss + today.bestEstimate - 100, put(100 * (1 + moves[0]), 4), standardError);
  });

  test.each([-0.4, 0, 0.5])('estimates own funds after a move of %d', (equity) => {
    const { ownFunds, standardError, estimate } = estimateMove(result.basis, result.figures, {
      Equity: equity,
    });
    expect(estimate).toBe(true);
    expectWithin(ownFunds, -put(100 * (1 + equity), 4), standardError);
    expect(standardError).toBeLessThan(1);
  });

  test('refuses an estimate outside the fitted range, or for a factor that it lacks', () => {
    const ask = (move) => () => estimateMove(result.basis, result.figures, move);
    expect(ask({ equity: -0.7 })).toThrow(
      /move.equity: -0.7 is outside the range that the proxy was fitted on, -0\.\d+ to/,
    );
    expect(ask({ equty: 0 })).toThrow(/no such risk factor; did you mean "equity"/);
  });

  test('gives no figure from a proxy that is wrong', async () => {
    // The last stage again, with a proxy whose slope is a fifth too steep.
    const { kind, catalogue } = await resolveInMemory(riskSpec(CASE), { 'book.csv': book });
    const { polynomial } = result.basis;
    const coefficients = polynomial.coefficients.with(1, 1.2 * polynomial.coefficients[1]);
    const basis = {
      ...result.basis,
      scenarios: { ...result.basis.scenarios, count: 1024 },
      polynomial: { ...polynomial, coefficients },
    };
    async function* partials() {
      for (const { task, reads } of kind.plan(basis))
        yield {
          task,
          partial: kind.compute(
            basis,
            task,
            reads.map(() => catalogue.stored.get('book.csv')),
          ),
        };
    }
    const columns = new Set();
    const { figures, warnings } = await kind.combine(basis, partials(), {
      write: async (_, names) => void columns.add(names[0]),
    });
    expect(figures).toMatchObject({ loss: null, proxy: { passed: false } });
    expect(figures.contributions).toBeUndefined();
    expect([...columns]).toEqual(['rejectedLoss']);
    expect(warnings).toContainEqual(
      expect.stringMatching(/^The proxy FAILED its test on the tail .* Raise proxy.points/),
    );
    expect(() => estimateMove(basis, figures, {})).toThrow('its proxy failed its test');
  });
});

test('revaluations that are too noisy to test the proxy do not pass it', async () => {
  const { figures, warnings } = await run({ scenarios: { count: 4 }, horizon: { count: 500 } });
  expect(figures.loss).toBeNull();
  expect(warnings).toContainEqual(expect.stringMatching(/FAILED.*raise scenarios.count/));
});

test('a loss that is linear in normal factors has the contributions of Euler’s rule', async () => {
  // Futures on indices that barely move, beside a policy that runs no risk.
  const future = (name, notional) => ({ type: 'future', index: name, notional, years: 1 });
  const { figures } = await run(
    {
      market: {
        curve: { flatRate: 0 },
        indices: { a: index(0.001, 0), b: index(0.001, 0) },
        correlation: [
          [1, -0.5],
          [-0.5, 1],
        ],
      },
      hedges: [future('a', 3000), future('b', 1000)],
      horizon: { count: 6000, levels: [0.95] },
      scenarios: { count: 4 },
    },
    [policy()],
  );
  // Each is z × its covariance with the whole ÷ the whole's deviation.
  const z = normalQuantile(0.95) / Math.sqrt(9 + 1 - 3);
  expectWithin(figures.loss.var[0.95], 7 * z, figures.loss.standardErrors.var[0.95]);
  [9 - 1.5, 1 - 1.5].forEach((covariance, k) => {
    const { contribution, standardError } = figures.contributions.factors[k];
    expectWithin(
      contribution,
      covariance * z,
      Math.hypot(standardError, figures.loss.standardErrors.var[0.95]),
    );
  });
});

describe('a book of two bands, which is sampled', () => {
  const book = Array.from({ length: 8300 }, (_, i) =>
    maturity({
      id: `P${i}`,
      termMonths: 13 + (i % 3),
      livingBase: 90 + (i % 37),
      count: 1 + Math.floor(i / 1000),
    }),
  );
  const changes = {
    market: { indices: { equity: index(0.02) } },
    horizon: { count: 400, levels: [0.98], models: { equity: index(0.2).model } },
    scenarios: { count: 8 },
    proxy: { points: 192, policies: 128, scenarios: 4 },
  };

  test('has the sum of its puts, with the same bits however it is sharded', async () => {
    const { figures, scenarios, shards } = await run(changes, book);
    const value = (level, months) =>
      book.reduce((sum, { count, termMonths, livingBase }) => {
        const years = (termMonths - months) / 12;
        return (
          sum +
          count *
            Math.exp(-0.0025 * termMonths) *
            blackPut(100 * level * Math.exp(0.03 * years), livingBase, 0.02 * Math.sqrt(years))
        );
      }, 0);
    const move = quantile(Float64Array.from(scenarios, (row) => -row['move.equity']).sort(), 0.98);
    const { inner, proxy } = figures.loss.errors.var[0.98];
    expectWithin(figures.loss.var[0.98], value(1 - move, 12) - value(1, 0), Math.hypot(inner, proxy));
    expect(Math.hypot(inner, proxy)).toBeLessThan(0.01 * figures.loss.var[0.98]);

    const other = await run({ ...changes, shards: { scenarios: 7 } }, book);
    expect(other.shards.length).toBeGreaterThan(shards.length);
    expect([other.figures, other.scenarios]).toEqual([figures, scenarios]);
  });
});

describe('the user’s own outer scenarios', () => {
  const rows = Array.from({ length: 1100 }, (_, i) => {
    const score = (step) => normalQuantile((((i * step) % 1100) + 0.5) / 1100);
    return `S${i},${(100 * Math.expm1(0.2 * score(1))).toFixed(2)}%,${(0.01 * score(263)).toFixed(5)}`;
  });
  const files = { 'outer.csv': ['scenario,Equity,rates.level', ...rows].join('\n') };
  const changes = {
    horizon: { outer: 'outer.csv', levels: [0.95] },
    market: { indices: { equity: { model: index(0.2).model } } },
  };

  test('give the same tail by the proxy, by plain nesting and by formula', async () => {
    const [fitted, nested] = [
      await run({ ...changes, scenarios: { count: 512 } }, undefined, files),
      await run(
        { ...changes, method: 'nested', scenarios: { count: 64 }, shards: { scenarios: 1000 } },
        undefined,
        files,
      ),
    ];
    expect(nested.scenarios.at(-1)).toMatchObject({
      id: 'S1099',
      'move.rates.level': Number(rows[1099].split(',')[2]),
    });
    const exact = nested.scenarios.map((row) => {
      const growth = Math.exp(0.03 + row['move.rates.level']);
      const today = Math.exp(-0.06) * blackPut(100 * Math.exp(0.06), 100, 0.2 * Math.SQRT2);
      return (Math.exp(-0.03) * blackPut(100 * (1 + row['move.equity']) * growth, 100, 0.2)) / growth - today;
    });
    for (const { loss } of [fitted.figures, nested.figures]) {
      const { inner, proxy } = loss.errors.var[0.95];
      expectWithin(loss.var[0.95], quantile(Float64Array.from(exact).sort(), 0.95), Math.hypot(inner, proxy));
    }
    expect(() => estimateMove(nested.basis, nested.figures, {})).toThrow('has no proxy');
  });

  test.each([
    [
      'scenario,equity,lapses\n1,0,0',
      /outer.csv, column lapses: there is no such risk factor; did you mean "lapse"/,
    ],
    ['scenario,lapse\n1,0', /outer.csv: there is no column for the index "equity"/],
    [
      'scenario,equity\n1,0\n2,-30',
      /outer.csv, row 3, column equity: -30 must be a relative change above -1/,
    ],
    [
      'scenario,equity,rates.level\n1,0,1.5',
      /row 2, column rates.level: 1.5 must be a decimal from -0.25 to 0.25/,
    ],
    ['scenario,equity\n1,0\n1,0', /row 3, column scenario: "1" is repeated from row 2/],
    ['scenario,equity,lapse\n1,,0', /row 2, column equity/],
    ['scenario,weight,equity\n1,1,0', /equally likely/],
    ['scenario,month,equity\n1,1,0', /one row for each scenario/],
    ['scenario,equity\n1,0', /0.95 needs at least 100 outer scenarios, but there are 1$/],
  ])('are refused if they are %j', async (text, fault) => {
    await expect(run(changes, undefined, { 'outer.csv': text })).rejects.toThrow(fault);
  });
});

test('each risk alone is set beside the charge that a capital run gives it', async () => {
  const regime = { regime: 'solvency2', entity: { symmetricAdjustment: 0 } };
  const assumptions = { mortality: 'none', expenses: { perPolicy: 0.05 } };
  const factors = { expenses: { sd: 0.1 } };
  const changes = {
    ...regime,
    assumptions,
    scenarios: { count: 1024 },
    horizon: { count: 4000, levels: [0.995] },
  };
  const { figures } = await run({ ...changes, factors });
  const { horizon: _, proxy: __, ...spec } = riskSpec(changes);
  const { capital, totals } = (await runInMemory({ ...spec, kind: 'capital' }, { 'book.csv': [maturity()] }))
    .figures;
  const of = (risk) => figures.standardFormula.risks.find((each) => each.risk === risk);
  expect([figures.standardFormula.scr, figures.today.ownFunds]).toEqual([
    capital.scr,
    capital.ownFunds.total,
  ]);
  expect([of('equity').charge, of('expense').charge]).toEqual([capital.market.equity, capital.life.expense]);
  expect([of('volatility').charge, of('lapse').alone]).toEqual([null, null]);

  const z = normalQuantile(0.995);
  const put = (level) => Math.exp(-0.06) * blackPut(100 * level * Math.exp(0.03), 100, 0.2);
  expectWithin(
    of('equity').alone,
    put(Math.exp(0.05 - 0.2 * z)) - put(Math.exp(0.03)),
    of('equity').standardError,
  );
  // This risk is a thousandth of the other, and far below the proxy's error.
  expect(of('expense').alone / (totals.expenses * Math.expm1(0.1 * z - 0.005))).toBeCloseTo(1, 0.6);
});

const withModel = (model) => ({ market: { indices: { equity: { model, expectedReturn: 0.05 } } } });
const correlated = (correlations) => ({
  factors: { lapse: { sd: 0.1 }, expenses: { sd: 0.1 } },
  copula: { correlations },
});

test.each([
  [
    { market: { indices: { equity: { model: index(0.2).model } } } },
    'market.indices.equity.expectedReturn: is required',
  ],
  [{ market: { indices: { lapse: index(0.2) } } }, 'has the name of another risk factor'],
  [
    withModel({ type: 'single-jump', sigma: 0.2, jump: -0.2, horizon: 5 }),
    'cannot start afresh at the horizon',
  ],
  [{ scenarios: { file: 'inner.csv' } }, 'scenarios: cannot come from a file'],
  [{ factors: { 'currency.USD': { sd: 0.1 } } }, 'factors.currency.USD: there is no such risk factor'],
  [{ factors: { equity: { sd: 0.1 } } }, "follows its index's model"],
  [{ factors: { massLapse: { sd: 0.1 } } }, 'takes a probability and a mean'],
  [{ factors: { 'rates.level': { sd: 0.7 } } }, 'takes an sd of at most 0.05'],
  [{ copula: { type: 'student' } }, 'copula.degreesOfFreedom: is for a student copula, which requires it'],
  [
    correlated({ lapse: { mortality: 0.5 } }),
    'copula.correlations.lapse.mortality: there is no such risk factor',
  ],
  [correlated({ lapse: { equity: 0.5 }, equity: { lapse: 0.4 } }), 'the same pair is also given as 0.4'],
  [
    correlated({ lapse: { equity: 0.9, expenses: 0.9 }, equity: { expenses: -0.9 } }),
    'is not positive semi-definite',
  ],
  [{ horizon: { count: 400 } }, '0.99 needs at least 500 outer scenarios'],
  [{ regime: 'solvency2' }, 'needs 12 months and the level 0.995'],
  [{ horizon: { outer: 'outer.csv' }, copula: {} }, 'copula: cannot be given together with "horizon.outer"'],
  [{ entity: {} }, 'entity: is only for a run with a regime'],
])('%j is refused', async (changes, fault) => {
  const error = await run(changes).catch((thrown) => thrown);
  expect(error.faults.map(describeFault).join('\n')).toContain(fault);
});
