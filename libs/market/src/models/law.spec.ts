import { describe, expect, test } from '@jest/globals';
import {
  MODEL_TYPES,
  modelSchema,
  modelVolatility,
  realWorldLaw,
  riskNeutralLaw,
  riskNeutralParameters,
  scaleVolatility,
  yearlyParameters,
} from '#market';
import { cAbs, cAdd, cExp, cMul, complex, cScale, cSub, mean } from '#numerics';
import { fourierPut, MODELS } from '../testing/fixtures.js';

const carry = { rate: 0.05, dividendYield: 0.01 };
const lawOf = (model) => riskNeutralLaw(model, carry);
const expectNear = (a, b, tolerance) => expect(cAbs(cSub(a, b))).toBeLessThan(tolerance);
const Z = complex(0.4, 3);

test('every model has a fixture', () => expect(Object.keys(MODELS)).toEqual(MODEL_TYPES));

describe.each(Object.entries(MODELS))('%s', (_, model) => {
  const law = lawOf(modelSchema.parse(model));

  test('the deflated price loses only its dividends', () => {
    for (const years of [1 / 365, 1, 60]) {
      expectNear(law.discountedCumulantFunction(complex(1), years), complex(-0.01 * years), 1e-12);
      expectNear(law.cumulantFunction(complex(0), years), complex(0), 1e-12);
    }
  });

  test('the cumulants are the derivatives of the cumulant function', () => {
    const differences = (h) => {
      const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((k) => law.cumulantFunction(complex(k * h), 2).re);
      return [
        (d - b) / (2 * h),
        (d - 2 * c + b) / h ** 2,
        (e - 2 * d + 2 * b - a) / (2 * h ** 3),
        (e - 4 * d + 6 * c - 4 * b + a) / h ** 4,
      ];
    };
    const [coarse, fine] = [differences(0.06), differences(0.03)];
    law.cumulants(2).forEach((cumulant, n) => expect(cumulant).toBeCloseTo((4 * fine[n] - coarse[n]) / 3, 6));
  });

  test('scaling multiplies the volatility, and by 0 leaves none', () => {
    expect(modelVolatility(scaleVolatility(model, 1.25))).toBeCloseTo(1.25 * modelVolatility(model), 12);
    expect(modelVolatility(scaleVolatility(model, 0))).toBe(0);
  });

  test('monthly parameters run twelve times as fast', () => {
    const monthly = riskNeutralLaw({ ...model, per: 'month' }, { rate: 0.6, dividendYield: 0.12 });
    expectNear(
      cExp(monthly.discountedCumulantFunction(Z, 0.25)),
      cExp(law.discountedCumulantFunction(Z, 3)),
      1e-13,
    );
  });
});

// From QuantLib and fypy (the first two) and from separate Fourier calculations.
test.each([
  ['variance-gamma', 6.07750134, 7.85160325, 3.13657113],
  ['merton', 5.55500011, 6.92791382, 2.6046433],
  ['kou', 4.71017981, 5.00032554, 1.55419668],
  ['cgmy', 4.4018883, 4.45118334, 1.28595043],
  ['two-point-jump', 5.9009811, 7.39831031, 2.86568835],
  ['vgssd', 5.73137883, 6.11910363, 2.00699841],
])('%s gives the reference puts', (type, ...puts) => {
  const law = riskNeutralLaw(MODELS[type], type === 'vgssd' ? { rate: 0.05 } : carry);
  [1, 10, 30].forEach((years, i) => expect(100 * fourierPut(law, 1, years)).toBeCloseTo(puts[i], 7));
});

describe('Ngugi (2014)', () => {
  const put = (model) =>
    1000 * fourierPut(riskNeutralLaw({ ...model, per: 'month' }, { rate: 0.1056 }), 1, 10);
  const vgCir = {
    type: 'vg-cir',
    sigma: 0.0544,
    nu: 0.4461,
    theta: -0.0148,
    kappa: 1.25,
    eta: 1,
    lambda: 1,
    y0: 1,
  };

  test('VG-CIR under both compensations', () => {
    expect(put({ ...vgCir, compensation: 'mean' })).toBeCloseTo(6.6869, 4);
    expect(put(vgCir)).toBeCloseTo(5.8483, 4);
  });

  test('regimes from either start, and from the monthly transition matrix', () => {
    const regimes = { type: 'regime-switching', sigma: [0.0371, 0.0775], rate: [0.011, 0.0067] };
    const leaveRate = [0.071335, 0.101829];
    const transition = [
      [0.9345, 0.0655],
      [0.0935, 0.9065],
    ];
    expect(put({ ...regimes, leaveRate, start: 1 })).toBeCloseTo(6.091, 4);
    expect(put({ ...regimes, leaveRate, start: 2 })).toBeCloseTo(7.7979, 4);
    expect(put({ ...regimes, transition, start: 2 })).toBeCloseTo(7.7979, 3);
  });
});

describe('Heston', () => {
  /** The Riccati equation by Runge-Kutta, which has no branch to choose. */
  function integrated({ v0, kappa, theta, xi, rho }, z, years, steps = 3000) {
    const [w, b] = [cScale(cMul(z, cScale(z, 1, -1)), 0.5), cScale(z, -rho * xi, kappa)];
    const slope = (B) => cAdd(w, cMul(B, cSub(cScale(B, (xi * xi) / 2), b)));
    const h = years / steps;
    const blend = (values) =>
      cScale(cAdd(cAdd(values[0], values[3]), cScale(cAdd(values[1], values[2]), 2)), h / 6);
    let [A, B] = [complex(0), complex(0)];
    for (let i = 0; i < steps; i++) {
      const stages = [B];
      for (const share of [0.5, 0.5, 1]) stages.push(cAdd(B, cScale(slope(stages.at(-1)), share * h)));
      [A, B] = [cAdd(A, blend(stages)), cAdd(B, blend(stages.map(slope)))];
    }
    return cAdd(cScale(A, kappa * theta), cScale(B, v0));
  }

  test.each([
    [{}, complex(0.5, 12)],
    [{}, complex(-1, 2)],
    [{ kappa: 0.1, xi: 1, rho: 0.9 }, complex(0.9, 5)],
    [{ kappa: 0.1, xi: 1, rho: 0.9 }, complex(0.999, 0.001)],
    [{ kappa: 0.1, xi: 1, rho: 0.9 }, complex(0.8)],
    [{ kappa: 0, xi: 0.3, rho: -1 }, complex(0.5, 4)],
  ])('keeps its branch at 60 years with %j at %j', (changes, z) => {
    const model = { ...MODELS.heston, ...changes };
    expectNear(riskNeutralLaw(model, { rate: 0 }).cumulantFunction(z, 60), integrated(model, z, 60), 1e-6);
  });

  test.each([[{}], [{ kappa: 0.1, xi: 1, rho: 0.9 }]])(
    'explodes at the ends of its strip with %j',
    (changes) => {
      const model = { ...MODELS.heston, ...changes };
      for (const end of Object.values(lawOf(model).strip(2))) {
        expect(integrated(model, complex(end * 0.99), 2).re).toBeLessThan(1000);
        expect(integrated(model, complex(end * 1.01), 2).re < 1000).toBe(false);
      }
    },
  );
});

describe('limits', () => {
  const lognormal = (sigma) => ({ type: 'black-scholes', sigma });
  const gammaLike = {
    type: 'variance-gamma',
    nu: 0.5,
    theta: 2 / 52 - 2 / 40,
    sigma: Math.sqrt(4 / (40 * 52)),
  };
  test.each([
    ['variance-gamma', 'nu', {}, lognormal(0.2)],
    ['vgssd', 'nu', {}, lognormal(0.2)],
    ['merton', 'lambda', {}, lognormal(0.15)],
    ['kou', 'lambda', {}, lognormal(0.16)],
    ['single-jump', 'jump', {}, lognormal(0.15)],
    ['heston', 'xi', { v0: 0.04 }, lognormal(0.2)],
    ['heston', 'xi', { v0: 0.09, kappa: 0 }, lognormal(0.3)],
    ['vg-cir', 'lambda', { y0: 1 }, MODELS['variance-gamma']],
    ['cgmy', 'Y', {}, gammaLike],
  ])('%s as %s falls to 0', (type, key, changes, limit) => {
    for (const value of [0, 1e-12]) {
      const law = lawOf(modelSchema.parse({ ...MODELS[type], ...changes, [key]: value }));
      expectNear(law.cumulantFunction(Z, 5), lawOf(limit).cumulantFunction(Z, 5), 1e-10);
    }
  });

  test('CGMY at Y = 1', () => {
    const entropy = (x) => x * Math.log(x);
    const exponent = (x) => 2 * (entropy(52 - x) - entropy(52) + entropy(40 + x) - entropy(40));
    for (const Y of [1 - 1e-12, 1, 1 + 1e-12]) {
      const law = riskNeutralLaw({ ...MODELS.cgmy, Y }, { rate: 0 });
      expect(law.cumulantFunction(complex(3), 1).re).toBeCloseTo(exponent(3) - 3 * exponent(1), 10);
    }
  });
});

describe('changes of measure', () => {
  test.each(['merton', 'kou', 'two-point-jump', 'variance-gamma', 'cgmy'])(
    'Esscher tilts the real-world law of %s',
    (type) => {
      const model = { ...MODELS[type], measure: { esscher: { drift: 0.25 } } };
      const [real, neutral] = [realWorldLaw(model, carry), lawOf(model)];
      // The k at which the tilted mean is the risk-neutral one, by bisection.
      const K = (z) => real.cumulantFunction(z, 1);
      let bounds = [-20, 20];
      for (let i = 0; i < 60; i++) {
        const k = mean(bounds);
        bounds = K(complex(k + 1)).re - K(complex(k)).re > 0.04 ? [bounds[0], k] : [k, bounds[1]];
      }
      expectNear(
        neutral.cumulantFunction(Z, 1),
        cSub(K(cScale(Z, 1, bounds[0])), K(complex(bounds[0]))),
        1e-11,
      );
    },
  );

  // Table 3 of "Risk Control of Variable Annuities with Ratchet".
  test.each([
    [{ type: 'merton', sigma: 0.1329, lambda: 0.1769, jumpMean: -0.15, jumpSd: 0.0204 }, 0.1227],
    [{ type: 'cgmy', C: 0.6235, G: 21.0775, M: 39.5137, Y: 0.8 }, 0.2799],
  ])('%j has the published moments', (model, drift) => {
    const [k1, k2, k3, k4] = realWorldLaw({ ...model, measure: { esscher: { drift } } }, carry).cumulants(1);
    const printed = [0.0962, 0.1473, -0.1969, 0.211];
    [k1, Math.sqrt(k2), k3 / k2 ** 1.5, k4 / k2 ** 2].forEach((value, i) =>
      expect(value).toBeCloseTo(printed[i], 3),
    );
  });

  test("risk aversion follows Coleman's (5)", () => {
    const { lambda, jumpMean, jumpSd } = riskNeutralParameters(
      { ...MODELS.merton, measure: { riskAversion: -1.5 } },
      carry,
    );
    expect(lambda).toBeCloseTo(0.5 * Math.exp(-2.5 * (-0.1 - 1.25 * 0.0225)), 14);
    expect(jumpMean).toBeCloseTo(-0.1 - 2.5 * 0.0225, 14);
    expect(jumpSd).toBe(0.15);
  });

  test('an expected return is the growth of the mean, and a monthly drift is restated', () => {
    const law = realWorldLaw(MODELS.heston, { ...carry, expectedReturn: 0.09 });
    expect(law.cumulantFunction(complex(1), 10).re).toBeCloseTo(0.9, 13);
    const monthly = { ...MODELS.kou, per: 'month', measure: { esscher: { drift: 0.5 } } };
    expect(yearlyParameters(monthly).measure).toEqual({ esscher: { drift: 6 } });
  });
});

test.each([
  ['kou', { etaUp: 1 }, 'etaUp'],
  ['cgmy', { M: 1 }, 'M'],
  ['cgmy', { Y: 2 }, 'Y'],
  ['variance-gamma', { theta: 5 }, 'nu'],
  ['vg-cir', { theta: 5 }, 'nu'],
  ['two-point-jump', { down: -1 }, 'down'],
  ['heston', { rho: -1.1 }, 'rho'],
  ['heston', { measure: { riskAversion: 0 } }, 'measure'],
  ['regime-switching', { leaveRate: undefined }, 'leaveRate'],
  [
    'regime-switching',
    {
      leaveRate: undefined,
      transition: [
        [0.4, 0.6],
        [0.6, 0.4],
      ],
    },
    'transition',
  ],
  ['black-scholes', { sigma: { terms: [1, 2], volatilities: [0.3, 0.2] } }, 'sigma.volatilities'],
  ['black-scholes', { sigma: { terms: [2, 1], volatilities: [0.2, 0.2] } }, 'sigma.terms'],
])('%s refuses %j by name', (type, changes, key) => {
  const { error } = modelSchema.safeParse({ ...MODELS[type], ...changes });
  expect(error.issues.map(({ path }) => path.join('.'))).toEqual([key]);
});

test.each([
  [
    () => lawOf({ ...MODELS.vgssd, gamma: 1 }).cumulants(30),
    'gamma: with these sigma, nu and theta, vgssd gives the index no mean beyond 19.69 years',
  ],
  [() => lawOf({ ...MODELS.kou, measure: { riskAversion: -30 } }), 'measure.riskAversion: '],
  [() => lawOf({ ...MODELS.cgmy, measure: { esscher: { drift: 500 } } }), 'measure.esscher.drift: '],
  [() => scaleVolatility(MODELS.kou, 60), 'etaUp: with volatility multiplied by 60'],
])('refuses what only a term, rate or stress shows (%#)', (work, message) => expect(work).toThrow(message));
