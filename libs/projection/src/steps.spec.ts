// Each step of the projection on one path, against figures worked out by hand.
import { describe, expect, it } from '@jest/globals';
import { InputError, NumericalError } from '#errors';
import { flatCurve, zeroCurve } from '#market';
import { basisWith, dying, ENGINES, jumps, onePath, policyWith, yearly } from './testing/fixtures.js';

describe.each(Object.entries(ENGINES))('the %s projection', (_name, engine) => {
  function value(terms, { moves = {}, levels = [jumps(moves)], deflator, ...basis } = {}) {
    const policy = policyWith(terms);
    return engine(policy, basisWith(basis), onePath(policy.termMonths, levels, deflator));
  }
  const expectClaims = (terms, world, claims) => expect(value(terms, world).claims).toBeCloseTo(claims, 10);
  const gmmb = { livingType: 'maturity', livingBase: 100 };

  describe('growth', () => {
    const indices = ['equity', 'bonds'];

    it('rebalances a fund monthly, but not the account between its funds', () => {
      const world = {
        indices,
        funds: { mixed: { weights: { equity: 0.5, bonds: 0.5 } } },
        levels: [jumps({ 1: 2, 2: 1 }), () => 1],
      };
      const terms = { ...gmmb, livingBase: 200 };
      expectClaims({ ...terms, holdings: [{ fund: 'mixed', value: 100 }] }, world, 200 - 100 * 1.5 * 0.75);
      expectClaims({ ...terms, holdings: indices.map((fund) => ({ fund, value: 50 })) }, world, 100);
    });

    it("takes a holding's own fee in place of the fund's", () => {
      const holdings = [{ value: 50 }, { value: 30, fee: 0.03 }, { value: 20, fee: 0 }];
      expectClaims(
        { ...gmmb, holdings: holdings.map((holding) => ({ ...holding, fund: 'dear' })) },
        { funds: { dear: { weights: { equity: 1 }, fee: 0.01 } } },
        100 - 50 * Math.exp(-0.01) - 30 * Math.exp(-0.03) - 20,
      );
    });

    it('uses only the ratios of levels', () => {
      expectClaims(gmmb, { levels: [(month) => (month < 12 ? 4000 : 3000)] }, 25);
    });
  });

  describe('charges and expenses', () => {
    it('splits the charge in proportion to the rates', () => {
      const { baseFees, riderFees } = value({ baseFee: 0.02, riderFee: 0.01, count: 3 });
      expect(baseFees).toBeCloseTo(200 * (1 - Math.exp(-0.03)), 11);
      expect(riderFees).toBeCloseTo(100 * (1 - Math.exp(-0.03)), 11);
    });

    it('takes nothing where both rates are zero, or no month is left', () => {
      const nothing = { claims: 0, riderFees: 0, baseFees: 0, expenses: 0 };
      expect(value({})).toEqual(nothing);
      expect(value({ ...gmmb, account: 50, baseFee: 0.02, termMonths: 0 })).toEqual(nothing);
    });

    it('weights them by those in force at the start of the month, and deflates them from its end', () => {
      const { baseFees, expenses } = value(
        { termMonths: 2, baseFee: 12 * Math.LN2 },
        {
          mortality: dying(0.1),
          lapse: { rate: yearly(0.2) },
          expenses: { perPolicy: 120, inflation: 1.5 ** 12 - 1 },
          deflator: (month) => 0.9 ** month,
        },
      );
      expect(baseFees).toBeCloseTo(0.9 * 50 + 0.81 * 0.72 * 25, 10);
      expect(expenses).toBeCloseTo(0.9 * 10 + 0.81 * 0.72 * 15, 10);
    });
  });

  describe('roll-up', () => {
    const rolling = { ...gmmb, livingRule: 'rollup', livingRollup: 0.1 };

    it('happens on policy anniversaries, whatever the step', () => {
      expectClaims({ ...rolling, termMonths: 13, durationMonths: 11, stepYears: 5 }, {}, 21);
      expectClaims({ ...rolling, termMonths: 13, durationMonths: 10 }, {}, 10);
    });

    it('stops at the cap, and never lowers a base that is above it', () => {
      expectClaims({ ...rolling, termMonths: 36, rollupCap: 115 }, {}, 15);
      expectClaims({ ...rolling, livingBase: 130, rollupCap: 115 }, {}, 30);
    });

    it("comes before the month's deaths", () => {
      const terms = {
        termMonths: 2,
        durationMonths: 10,
        deathBase: 110,
        deathRule: 'rollup',
        deathRollup: 0.1,
      };
      expectClaims(terms, { mortality: dying(0.1) }, 0.1 * 10 + 0.09 * 21);
    });
  });

  describe('deaths', () => {
    it('pays the shortfall on those who die', () => {
      const world = { mortality: dying(0.1), moves: { 1: 0.8, 2: 1.3, 3: 0.5 } };
      expectClaims({ termMonths: 3, deathBase: 100, count: 2 }, world, 2 * (0.1 * 20 + 0.081 * 50));
    });

    it("takes the rate of the whole age at the month's start", () => {
      const mortality = { M: { name: 'two ages', firstAge: 40, rates: [yearly(0.1), yearly(0.2)] } };
      expectClaims({ ageMonths: 491, termMonths: 2, deathBase: 110 }, { mortality }, (0.1 + 0.9 * 0.2) * 10);
    });

    it('follows the living base from the start, and withdrawals do not reduce it', () => {
      const terms = {
        termMonths: 3,
        durationMonths: 10,
        deathBase: 999,
        deathRule: 'living',
        livingType: 'lifetime-withdrawal',
        livingBase: 120,
        livingRule: 'rollup',
        livingRollup: 0.25,
        withdrawalRate: 0.2,
      };
      expectClaims(terms, { mortality: dying(0.1) }, 0.1 * 20 + 0.09 * 50 + 0.081 * (150 - 70));
    });
  });

  describe('accumulation', () => {
    const gmab = { livingType: 'accumulation', livingBase: 100, accumulationMonths: [5] };

    it('tops the account up, off an anniversary too, and guarantees it again', () => {
      expectClaims(gmab, { moves: { 5: 0.8, 12: 0.6 } }, 20 + 25);
    });

    it('lifts the base to a higher account', () => {
      expectClaims(gmab, { moves: { 5: 1.5, 12: 1.2 } }, 30);
    });

    it("pays only the month's survivors", () => {
      expectClaims({ ...gmab, account: 90 }, { mortality: dying(0.1) }, 0.9 ** 5 * 10);
    });

    it('refills an empty account in equal shares, however the funds have moved', () => {
      const indices = ['equity', 'bonds'];
      const holdings = indices.map((fund) => ({ fund, value: 0 }));
      expectClaims({ ...gmab, holdings }, { indices, levels: [jumps({ 2: 4, 9: 2 }), () => 1] }, 100 + 25);
    });
  });

  describe('ratchet and reset', () => {
    const moves = { 12: 1.5, 24: 1.2, 25: 0.9 };
    const terms = { ...gmmb, termMonths: 30 };

    it.each([
      ['level', 1, 10],
      ['ratchet', 1, 60],
      ['ratchet', 2, 30],
      ['reset', 1, 30],
      ['rollup-ratchet', 1, 165 - 90],
    ])('%s every %d years', (livingRule, stepYears, claims) => {
      expectClaims({ ...terms, livingRule, stepYears, livingRollup: 0.1 }, { moves }, claims);
    });

    it('counts steps from issue', () => {
      expectClaims({ ...terms, livingRule: 'ratchet', stepYears: 2, durationMonths: 12 }, { moves }, 60);
    });

    it("comes after the month's deaths, and can lift a base of zero", () => {
      const world = { mortality: dying(0.1), moves: { 1: 0.8, 2: 0.5 } };
      const short = { termMonths: 2, durationMonths: 11 };
      expectClaims({ ...short, deathBase: 100, deathRule: 'reset' }, world, 0.1 * 20 + 0.09 * 30);
      expectClaims({ ...short, termMonths: 3, deathRule: 'ratchet' }, world, (0.09 + 0.081) * 30);
    });

    it('comes before maturity, so a reset on that date leaves nothing to pay', () => {
      expectClaims({ ...gmmb, livingRule: 'reset' }, { moves: { 6: 0.5 } }, 0);
    });
  });

  describe('withdrawals', () => {
    const gmwb = {
      livingType: 'withdrawal',
      account: 50,
      livingBase: 100,
      withdrawalRate: 0.3,
      termMonths: 60,
    };
    const deflator = (month) => 0.5 ** Math.floor(month / 12);

    it('pays what the account cannot, until the balance is gone', () => {
      expectClaims({ ...gmwb, withdrawalBalance: 100 }, { deflator }, 10 / 4 + 30 / 8 + 10 / 16);
    });

    it('has no balance to exhaust where it is for life', () => {
      expectClaims({ ...gmwb, livingType: 'lifetime-withdrawal' }, {}, 5 * 30 - 50);
    });

    it('pays the rest of the balance at maturity', () => {
      expectClaims({ ...gmwb, withdrawalBalance: 100, termMonths: 18 }, {}, 70 - 20);
    });

    it('reduces the death base by the amount withdrawn', () => {
      const terms = { ...gmwb, withdrawalBalance: 30, termMonths: 2, durationMonths: 11, deathBase: 100 };
      expectClaims(terms, { mortality: dying(0.1), moves: { 2: 0.5 } }, 0.1 * 50 + 0.09 * (70 - 10));
    });

    it('happens only under a withdrawal guarantee', () => {
      expectClaims({ ...gmmb, withdrawalRate: 0.3, withdrawalBalance: 100, termMonths: 30 }, {}, 0);
    });
  });

  describe('lapses', () => {
    const rate = yearly(0.1);
    const dynamic = { slope: 1, trigger: 1, min: 0.25, max: 1.5 };

    /** The share that lapses in one month, read from the next month's expenses; as an ordinary month and an event. */
    function expectLapses(terms, lapse, share) {
      for (const durationMonths of [0, 11]) {
        const policy = { termMonths: 2, durationMonths, livingRule: 'rollup', ...terms };
        const { expenses } = value(policy, { lapse, expenses: { perPolicy: 12, inflation: 0 } });
        expect(2 - expenses).toBeCloseTo(share, 12);
      }
    }

    it('spares the last month', () => {
      expectClaims({ ...gmmb, account: 90, termMonths: 3 }, { lapse: { rate } }, 0.81 * 10);
    });

    it.each([
      [120, 0.08],
      [300, 0.025],
      [80, 0.12],
      [10, 0.15],
    ])('responds to a guarantee of %d', (base, share) => {
      expectLapses({ ...gmmb, livingBase: base, deathBase: 500 }, { rate, dynamic }, share);
      expectLapses({ deathBase: base, livingBase: 500 }, { rate, dynamic }, share);
    });

    it('takes at most everyone', () => {
      expectLapses({}, { rate, dynamic: { slope: 50, trigger: 1, min: 0, max: 20 } }, 1);
    });

    it('fades as a withdrawal account runs out', () => {
      const terms = { livingType: 'withdrawal', account: 10, livingBase: 100 };
      expectLapses({ ...terms, withdrawalRate: 0.4 }, { rate }, 0.025);
      expectLapses({ ...terms, withdrawalRate: 0.4 }, { rate, dynamic }, 0.025 * 0.25);
      expectLapses({ ...terms, withdrawalRate: 0 }, { rate }, 0.1);
      expectLapses({ ...terms, withdrawalRate: 0.4, livingBase: 0 }, { rate }, 0.1);
    });

    it.each([{}, gmmb, { livingType: 'withdrawal' }])('stops while the account is empty: %j', (terms) => {
      expectLapses({ ...terms, account: 0 }, { rate }, 0);
      expectLapses({ ...terms, account: 0 }, { rate, dynamic }, 0);
    });

    it("pays the surrender floor on the month's survivors", () => {
      const world = { lapse: { rate }, mortality: dying(0.2) };
      expectClaims({ termMonths: 3, surrenderFloor: 130 }, world, (0.08 + 0.72 * 0.08) * 30);
    });
  });

  describe('maturity', () => {
    it('pays on a fund that only falls, in the very last month', () => {
      const world = { levels: [(month) => 0.99 ** month], deflator: (month) => 0.995 ** month };
      expectClaims({ ...gmmb, termMonths: 120 }, world, 0.995 ** 120 * 100 * (1 - 0.99 ** 120));
    });

    it("values an income guarantee's annuity on the curve's forwards", () => {
      // Half die at 41 and the rest at 42; the forward rate in the second year is 2%.
      const mortality = { M: { name: 'short', firstAge: 40, rates: [0.1, 0.5, 1] } };
      const curve = zeroCurve({ terms: [1, 2], rates: [0.06, 0.04] });
      const ratio = (1 + 0.5 * Math.exp(-0.02)) / (1 + 0.5 * Math.exp(-0.05));
      const gmib = { livingType: 'income', livingBase: 100, annuityRate: 0.05 };
      expectClaims(gmib, { mortality, curve }, 0.9 * 100 * (ratio - 1));
      expectClaims({ ...gmib, account: 80 }, { mortality, curve: flatCurve(0.05) }, 0.9 * 20);
    });

    it('runs for 120 years', () => {
      expectClaims({ ...gmmb, ageMonths: 0, termMonths: 1440 }, { moves: { 1440: 0.25 } }, 75);
    });
  });

  describe('faults', () => {
    it.each([
      ['a level', { moves: { 7: NaN } }],
      ['an infinite level', { moves: { 12: Infinity } }],
      ['a deflator', { deflator: (month) => (month === 3 ? NaN : 1) }],
    ])('names the policy and scenario where %s is not a number', (_what, world) => {
      expect(() => value(gmmb, world)).toThrow(NumericalError);
      expect(() => value(gmmb, world)).toThrow(/policy "A1" .* scenario 1:/);
    });

    it('refuses scenarios that end before the policy', () => {
      const short = () => engine(policyWith(), basisWith(), onePath(11));
      expect(short).toThrow(InputError);
      expect(short).toThrow('needs 12 months, but the scenarios have 11');
    });
  });
});
