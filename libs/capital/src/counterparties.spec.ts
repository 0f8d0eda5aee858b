import { expect, test } from '@jest/globals';
import {
  basicScr,
  defaultCharge,
  partOf,
  recognisedGains,
  regimeNamed,
  Rules,
  spreadLoss,
  typeOneCharge,
} from './index.js';

const [solvency2, sam] = ['solvency2', 'sam'].map((name) => new Rules(regimeNamed(name)));
const none = { overdue: 0, other: 0 };
const lossOf = (party, ...exposures) =>
  defaultCharge(
    solvency2,
    {
      counterparties: [{ name: 'B', creditQuality: 2, ...party }],
      exposures: exposures.map(([kind, value]) => ({ counterparty: 'B', kind, value, gains: {} })),
      receivables: none,
    },
    () => 40,
  ).names[0]?.lossGivenDefault ?? 0;

test('one name costs three or five standard deviations, or all of its loss', () => {
  const charge = (probability) => typeOneCharge(solvency2, [{ probability, lossGivenDefault: 100 }]);
  expect(charge(0.0005)).toBeCloseTo(6.71, 2);
  expect(charge(0.012)).toBeCloseTo(500 * Math.sqrt(0.012 * 0.988), 10);
  expect(charge(0.042)).toBe(100);
});

test('two names of one step have the covariance of the formula, and one group is one name', () => {
  const p = 0.0005;
  const covariance = (p * (1 - p)) ** 2 / (2.5 * p - p * p);
  const chargeOf = (group) =>
    defaultCharge(
      solvency2,
      {
        counterparties: ['A', 'B'].map((name) => ({ name, creditQuality: 2, group })),
        exposures: ['A', 'B'].map((counterparty) => ({ counterparty, kind: 'cash', value: 50 })),
        receivables: none,
      },
      () => 0,
    ).charge.value;
  expect(chargeOf()).toBeCloseTo(3 * 50 * Math.sqrt(2 * p * (1 - p) + 2 * covariance), 10);
  expect(chargeOf('G')).toBeCloseTo(300 * Math.sqrt(p * (1 - p)), 10);
});

test.each([
  [{}, ['unmargined', 100], 126],
  [{}, ['unmargined', -50], 0],
  [{ collateral: 100 }, ['unmargined', 100], 36],
  [{ collateral: 100 }, ['margined', 100], 108 - 45],
  [{ collateral: 100 }, ['cleared', 100], 21.6 - 9],
  [{ collateral: 100 }, ['reinsurance', 100], 10],
  [{ collateral: 50, collateralInFull: true }, ['reinsurance', 100], 10],
  [{ mostlyPledged: true }, ['reinsurance', 100], 108],
  [{ collateral: 100 }, ['cash', 100], 100],
])('with %j, the loss on %j is %d', (party, exposure, loss) =>
  expect(lossOf(party, exposure)).toBeCloseTo(loss, 10),
);

test('type 2 is correlated with type 1; under SAM cash is a third type, and all are added to spread risk', () => {
  const credit = (creditQuality) => ({
    counterparties: [{ name: 'B', creditQuality }],
    exposures: [{ counterparty: 'B', kind: 'cash', value: 100 }],
    receivables: { overdue: 0, other: 200 },
  });
  expect(defaultCharge(solvency2, credit(6), () => 0).charge.value).toBeCloseTo(
    Math.sqrt(100 ** 2 + 1.5 * 3000 + 900),
    10,
  );
  const { charge } = defaultCharge(sam, credit(12), () => 0);
  const bscr = basicScr(sam, { spread: 10 }, {}, charge);
  expect([partOf(bscr, 'default'), bscr.value]).toEqual([undefined, expect.closeTo(30 + 4.35 + 10, 10)]);
});

test("SAM's spread loss is linear in duration, and level outside its table", () => {
  const loss = (duration, factor?) => spreadLoss({ 12: sam.table('spread.12') }, 12, duration, factor);
  [0.0581, (0.0936 + 0.138) / 2, 0.2268, 0.138 * 0.78].forEach((expected, i) =>
    expect([loss(0.5), loss(7.5), loss(30), loss(10, 0.78)][i]).toBeCloseTo(expected, 12),
  );
});

const future = (years, more = {}) => ({ type: 'future', index: 'a', years, ...more });
test.each([
  ['a short gain counts pro rata', [future(0.25)], [8], 2],
  ['a short loss counts in full', [future(0.25)], [-8], -8],
  ['a rolled future counts in full', [future(0.25, { rolled: true })], [8], 8],
  ['equal legs cost nothing', [future(0.25), future(0.25)], [8, -8], 0],
  ['legs are netted first', [future(0.25), future(0.25)], [8, -4], 1],
  ['but not across strategies', [future(0.25), future(0.25, { index: 'b' })], [8, -8], -6],
  ['a short gain does not cover a long loss', [future(0.25), future(5)], [8, -8], -6],
  ['a rolled put whose strike resets counts pro rata', [future(0.25, { type: 'put', rolled: true })], [8], 2],
  ['one at the same strike counts in full', [future(0.25, { type: 'put', rolled: 'same-strike' })], [8], 8],
])('%s', (_name, hedges, gains, total) =>
  expect(recognisedGains(hedges, gains).reduce((a, b) => a + b)).toBe(total),
);
