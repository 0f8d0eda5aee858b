import { expect, test } from '@jest/globals';
import {
  capitalOf,
  guarantee,
  lossIn,
  refusalOf,
  runCapital,
  SAM,
  scenarioFile,
} from '../testing/capital.js';
import { blackScholes, runInMemory, specOf } from '../testing/memory.js';

const rows = [guarantee({ termMonths: 24 })];
const fromFile = { market: { indices: undefined }, scenarios: { file: 'base.csv' } };
const files = {
  'base.csv': scenarioFile(),
  'wide.csv': scenarioFile({ move: 0.2 }),
  'low.csv': scenarioFile({ rateOf: () => Math.log1p(Math.expm1(0.03) / 2), move: 0.15 }),
};
const valueOn = async (file, flatRate = 0.03) =>
  (
    await runCapital(
      { market: { indices: undefined, curve: { flatRate } }, scenarios: { file } },
      rows,
      files,
    )
  ).figures.totals.bestEstimate;

test("SAM needs a vendor's set for its volatility shock, and says so", async () => {
  expect(await refusalOf(runCapital({ ...SAM, ...fromFile }, rows, files))).toContain(
    'shockedScenarios.equity.volatility: is required',
  );
  const capital = await capitalOf(
    { ...SAM, ...fromFile, shockedScenarios: { 'equity.volatility': 'wide.csv' } },
    rows,
    files,
  );
  expect(lossIn(capital, 'equity.volatility')).toBeCloseTo(
    (await valueOn('wide.csv')) - (await valueOn('base.csv')),
    6,
  );
});

test("a rate shock or a stress may have its own set, which must fit that shock's curve", async () => {
  const given = { ...fromFile, parameters: { 'interest.down': [[0, 0.5]] } };
  const stresses = [{ name: 'wider', volatility: 1, scenarios: 'wide.csv' }];
  const { figures } = await runCapital(
    { ...given, stresses, shockedScenarios: { 'interest.down': 'low.csv' } },
    rows,
    files,
  );
  const base = await valueOn('base.csv');
  expect(lossIn(figures.capital, 'interest.down')).toBeCloseTo(
    (await valueOn('low.csv', Math.log1p(Math.expm1(0.03) / 2))) - base,
    6,
  );
  expect(figures.stresses[0].loss).toBeCloseTo((await valueOn('wide.csv')) - base, 6);
  expect(
    await refusalOf(runCapital({ ...given, shockedScenarios: { 'interest.up': 'low.csv' } }, rows, files)),
  ).toContain("low.csv does not fit this shock's curve");
});

test("an annuity option is priced on each scenario's own curve, and draws a warning where the file has none", async () => {
  const rates = [0.01, 0.05];
  const annuitant = guarantee({ termMonths: 24, livingType: 'income', annuityRate: 0.03 });
  const assumptions = { mortality: { makeham: { a: 0.05, b: 0, c: 1 } } };
  const value = (changes, file?) =>
    runInMemory(specOf({ assumptions, ...changes }), { 'book.csv': [annuitant], 'base.csv': file });
  const [own, none] = await Promise.all(
    [true, false].map((curves) =>
      value(fromFile, scenarioFile({ rateOf: (s) => rates[s], move: 0, curves })),
    ),
  );
  const apart = await Promise.all(
    rates.map((flatRate) =>
      value({
        market: { curve: { flatRate }, indices: { equity: blackScholes(0) } },
        scenarios: { count: 2 },
      }),
    ),
  );
  expect(own.figures.totals.claims).toBeCloseTo(
    (apart[0].figures.totals.claims + apart[1].figures.totals.claims) / 2,
    6,
  );
  expect([own, none].map(({ warnings }) => warnings.join().includes('has no yield curves'))).toEqual([
    false,
    true,
  ]);
});
