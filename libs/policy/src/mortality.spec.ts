import { describe, expect, test } from '@jest/globals';
import { ageFault, createMortality } from '#policy';

const life = (ageMonths, durationMonths = 0, sex = 'M') => ({ sex, ageMonths, durationMonths });
const survival = (rates) => rates.reduce((alive, q) => alive * (1 - q), 1);
const yearly = (rates) => Array.from(rates, (q) => Number((1 - (1 - q) ** 12).toFixed(12)));
const repeat = (...runs) => runs.flatMap(([count, q]) => Array(count).fill(q));

describe('a table', () => {
  const table = { name: 'made up', firstAge: 60, rates: [0.1, 0.2, 0.3, 0.6] };
  const select = {
    ...table,
    select: {
      firstIssueAge: 59,
      rates: [
        [0.01, null],
        [0.03, 0.04],
      ],
    },
  };

  test('changes rate on the birthday, and closes after its last age', () => {
    const rates = createMortality({ M: table }).monthlyRates(life(62 * 12 + 9.5), 17);
    expect(yearly(rates)).toEqual(repeat([3, 0.3], [12, 0.6], [2, 1]));
    expect(survival(rates)).toBe(0);
  });

  test('is multiplied by the year, up to 1, and the closing rule is not multiplied', () => {
    const rates = (multiplier) =>
      yearly(createMortality({ M: table, multiplier }).monthlyRates(life(755), 14));
    expect(rates(2)).toEqual(repeat([1, 0.6], [13, 1]));
    expect(rates(0.5)).toEqual(repeat([1, 0.15], [12, 0.3], [1, 1]));
  });

  test('starts a policy in force at its duration, and turns ultimate on the anniversary', () => {
    // Issued at 60 years 4 months, ten months ago.
    const rates = createMortality({ M: select }).monthlyRates(life(734, 10), 24);
    expect(yearly(rates)).toEqual(repeat([2, 0.03], [12, 0.04], [8, 0.3], [2, 0.6]));
  });

  test('is ultimate where a select rate is blank or the issue age is missing', () => {
    const mortality = createMortality({ M: select });
    expect(yearly(mortality.monthlyRates(life(708), 13))).toEqual(repeat([12, 0.01], [1, 0.1]));
    expect(yearly(mortality.monthlyRates(life(732), 1))).toEqual([0.2]);
  });

  test('gives annuity weights that end with the table', () => {
    const weights = createMortality({ M: table }).yearlySurvival(life(720), 12);
    expect(Array.from(weights, (p) => Number(p.toFixed(12)))).toEqual([1, 0.8, 0.56, 0.224]);
  });

  test('refuses a life that it does not cover', () => {
    expect(ageFault(table, life(719))).toMatch('no rate at age 59: it starts at age 60');
    expect(ageFault(table, life(768))).toMatch('no rate at age 64: it ends at age 63');
    expect(ageFault(select, life(719))).toBeUndefined();
    expect(() => createMortality({ M: table }).monthlyRates(life(719), 1)).toThrow('starts at age 60');
    expect(() => createMortality({ M: table }).monthlyRates(life(720, 0, 'F'), 1)).toThrow('for sex F');
  });
});

describe("Makeham's law", () => {
  const makeham = { a: 0.00022, b: 2.7e-6, c: 1.124 };

  test('gives the annuity of the Standard Ultimate Survival Model', () => {
    // Dickson, Hardy and Waters, Actuarial Mathematics for Life Contingent Risks: ä at 65 and 5% is 13.5498.
    const weights = createMortality({ makeham }).yearlySurvival(life(55 * 12), 120);
    expect(weights.reduce((sum, p, k) => sum + p / 1.05 ** k, 0)).toBeCloseTo(13.5498, 4);
  });

  test.each([600, 600.4])(
    'compounds to the closed form from %p months, the multiplier on the force',
    (age) => {
      const { a, b, c } = makeham;
      const hazard = 30 * a + (b * c ** (age / 12) * (c ** 30 - 1)) / Math.log(c);
      const rates = createMortality({ F: { makeham }, multiplier: 1.5 }).monthlyRates(life(age, 0, 'F'), 360);
      expect(survival(rates)).toBeCloseTo(Math.exp(-1.5 * hazard), 13);
    },
  );

  test('is a level force when c is 1', () => {
    const rates = createMortality({ makeham: { a: 0.01, b: 0.02, c: 1 } }).monthlyRates(life(600), 12);
    expect(survival(rates)).toBeCloseTo(Math.exp(-0.03), 14);
  });
});

test('with no mortality an annuity is paid up to age 130', () => {
  const mortality = createMortality('none');
  expect([...mortality.yearlySurvival(life(125 * 12), 24)]).toEqual([1, 1, 1, 1]);
  expect([...mortality.yearlySurvival(life(125 * 12), 120)]).toEqual([1]);
});
