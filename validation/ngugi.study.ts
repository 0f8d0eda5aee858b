import { type ModelParameters, optionGreeks, priceOptions } from '#highwater';
import { brentRoot } from '#numerics';
import type { Comparison, Study, Table } from './study.js';

const MARKET = { rate: 12 * 0.0088 };
const SPOTS = [500, 750, 1000, 1250, 1500];
/** Of a male aged 50, over ten years. */
const SURVIVAL = 0.58828;

const VARIANCE_GAMMA = { sigma: 0.0544, nu: 0.4461, theta: -0.0148, per: 'month' } as const;
const vg: ModelParameters = { type: 'variance-gamma', ...VARIANCE_GAMMA };
const regime = (start: 1 | 2): ModelParameters => ({
  type: 'regime-switching',
  sigma: [0.0371, 0.0775],
  leaveRate: [0.071335, 0.101829],
  rate: [0.011, 0.0067],
  start,
  per: 'month',
});
const vgCir = (
  kappa = 1.25,
  eta = 1,
  lambda = 1,
  compensation: 'mean' | 'pathwise' = 'mean',
): ModelParameters => ({
  type: 'vg-cir',
  ...VARIANCE_GAMMA,
  kappa,
  eta,
  lambda,
  y0: 1,
  compensation,
});

const chain = (years: number, spot = 1000, strike = 1000) =>
  ({ type: 'put', spot, strikes: [strike], years }) as const;
const put = (model: ModelParameters, years: number, spot?: number, strike?: number): number =>
  priceOptions(model, MARKET, chain(years, spot, strike))[0];

const bySpot = (
  name: string,
  model: ModelParameters,
  years: number,
  printed: number[],
  references: number[] = [],
): Comparison[] =>
  SPOTS.map((spot, i) => ({
    label: `${name}, ${years} ${years === 1 ? 'year' : 'years'}, spot ${spot}`,
    printed: printed[i],
    ours: put(model, years, spot),
    reference: references[i],
  }));

const gmmb = (name: string, model: ModelParameters, printed: number[], references: number[]): Comparison[] =>
  [5, 10].map((percent, i) => ({
    label: `${name}, roll-up ${percent}%`,
    printed: printed[i],
    ours: SURVIVAL * put(model, 10, 1000, 1000 * (1 + percent / 100) ** 10),
    reference: references[i],
  }));

const regimeTables = (): Table[] => [
  {
    title: 'Table 4.4: puts under two regimes',
    basis: 'Strike 1,000. The generator is that of (4.38), and each regime has its own short rate.',
    decimals: 4,
    agreesWithin: 0.05,
    rows: [
      ...bySpot(
        'Regime 1',
        regime(1),
        1,
        [387.349, 148.962, 23.5663, 3.0408, 0.4523],
        [387.371, 148.9723, 23.5683, 3.0418, 0.4527],
      ),
      ...bySpot(
        'Regime 2',
        regime(2),
        1,
        [407.099, 178.025, 48.4509, 10.4553, 2.1227],
        [407.1486, 178.0356, 48.4549, 10.4582, 2.1241],
      ),
      ...bySpot('Regime 1', regime(1), 5, [129.797, 45.5412, 16.6205, 6.5905, 2.8346]),
      ...bySpot('Regime 2', regime(2), 5, [145.999, 56.9321, 22.8966, 9.8498, 4.5374]),
      ...bySpot(
        'Regime 1',
        regime(1),
        10,
        [37.2609, 14.045, 6.0902, 2.9404, 1.5413],
        [37.2616, 14.0456, 6.091, 2.9409, 1.5423],
      ),
      ...bySpot(
        'Regime 2',
        regime(2),
        10,
        [42.9114, 17.1509, 7.7966, 3.9136, 2.1209],
        [42.9121, 17.1518, 7.7979, 3.9146, 2.1217],
      ),
    ],
  },
  {
    title: 'Table 4.5: the one-year puts by another quadrature',
    basis: 'The same options.',
    decimals: 4,
    agreesWithin: 0.05,
    reason:
      "The paper's quadrature failed: its own Table 4.4 agrees with ours. Tables 4.11 and 4.12 inherit the fault.",
    rows: [
      ...bySpot('Regime 1', regime(1), 1, [343.96, 132.701, 22.7882, 3.0416, 0.4526]),
      ...bySpot('Regime 2', regime(2), 1, [381.351, 166.285, 46.3572, 10.071, 2.124]),
    ],
  },
  {
    title: 'Tables 4.9 and 4.10: the GMMB under two regimes',
    basis: `Male aged 50, who survives ten years with chance ${SURVIVAL}.`,
    decimals: 4,
    agreesWithin: 0.005,
    rows: [
      ...gmmb('Regime 1', regime(1), [22.4458, 93.858], [22.4466, 93.8587]),
      ...gmmb('Regime 2', regime(2), [26.5907, 104.7755], [26.5929, 104.7762]),
    ],
  },
];

const varianceGammaTables = (): Table[] => [
  {
    title: 'Table 4.17: puts under variance gamma',
    basis: 'Strike 1,000.',
    decimals: 4,
    agreesWithin: 1e-4,
    reason: 'The ten-year figures are simulated in the paper.',
    reasonCovers: 0.02,
    rows: [
      ...bySpot(
        'VG',
        vg,
        1,
        [399.8171, 163.3511, 33.1087, 4.1009, 0.4288],
        [399.8171, 163.3511, 33.1087, 4.1009, 0.4288],
      ),
      ...bySpot(
        'VG',
        vg,
        5,
        [143.2721, 50.4112, 17.2323, 6.0715, 2.247],
        [143.2721, 50.4112, 17.2323, 6.0715, 2.247],
      ),
      ...bySpot(
        'VG',
        vg,
        10,
        [41.4081, 14.7013, 5.7913, 2.5341, 1.163],
        [41.4728, 14.6832, 5.8115, 2.5265, 1.186],
      ),
    ],
  },
  {
    title: 'Tables 4.19 and 4.20: the GMMB under variance gamma',
    basis: 'The same life.',
    decimals: 4,
    agreesWithin: 0.005,
    reason: "The paper's ten-year puts are simulated.",
    reasonCovers: 0.005,
    rows: gmmb('VG', vg, [24.3212, 105.6165], [24.4019, 105.72]),
  },
];

/** Of the discounted claim, weighted by survival. A put's slope in its strike is the discounted chance of exercise. */
function tailRisk(level: number): { valueAtRisk: number; shortfall: number } {
  const discount = Math.exp(-10 * MARKET.rate);
  const chanceBelow = (strike: number): number => {
    const { price, delta } = optionGreeks(vgCir(), MARKET, chain(10, 1000, strike));
    return (price[0] - 1000 * delta[0]) / (strike * discount);
  };
  const quantile = brentRoot((strike) => chanceBelow(strike) - (1 - level), 100, 2000, 1e-8);
  const valueAtRisk = SURVIVAL * discount * (1000 * 1.05 ** 9 - quantile);
  return {
    valueAtRisk,
    shortfall: valueAtRisk + (SURVIVAL * put(vgCir(), 10, 1000, quantile)) / (1 - level),
  };
}

function clockTables(): Table[] {
  const clocks = [
    [1.25, 1, 1, 6.6876, 6.6869],
    [1, 1, 1, 7.182, 7.182],
    [1, 2, 1, 27.5972, 27.5972],
    [1, 1, 0.5, 6.1506, 6.1506],
    [0.275, 1, 1, 27.4485, 22.5139],
    [1, 0.5, 1, 1.5012, 1.0512],
    [1, 1, 1.5, 18.9073, 8.9276],
  ];
  const byYear = [34.3925, 32.1632, 27.5777, 22.9759, 18.894, 15.4312, 12.5538, 10.1891, 8.2579, 6.6869];
  const [at95, at99] = [tailRisk(0.95), tailRisk(0.99)];
  return [
    {
      title: 'Tables 4.25 to 4.27: the ten-year put under VG-CIR',
      basis: 'At the money, by κ, η and λ, with y0 = 1 and `mean` compensation.',
      decimals: 4,
      agreesWithin: 0.001,
      reason:
        'The print is wrong: a separate recomputation gives our figures. 1.5012 looks like 1.0512 with two digits swapped.',
      rows: clocks.map(([kappa, eta, lambda, printed, reference]) => ({
        label: `${kappa}, ${eta}, ${lambda}`,
        printed,
        reference,
        ours: put(vgCir(kappa, eta, lambda), 10),
      })),
    },
    {
      title: 'Table 4.29: VG-CIR puts by term',
      basis: "With κ 1.25, η 1 and λ 1. The printed figure is the first of the paper's six simulations.",
      decimals: 4,
      agreesWithin: 0.001,
      reason:
        "The paper's simulations run below its own exact price of 6.6876. Tables 4.30 to 4.33 rest on them.",
      reasonCovers: 0.05,
      rows: [
        ...byYear.map((reference, i) => ({
          label: `Year ${i + 1}`,
          printed: i === 9 ? 6.4005 : undefined,
          reference,
          ours: put(vgCir(), i + 1),
        })),
        { label: 'Year 10, `pathwise`', reference: 5.8483, ours: put(vgCir(1.25, 1, 1, 'pathwise'), 10) },
      ],
    },
    {
      title: 'Table 5.1: delta under VG-CIR',
      basis: 'The ten-year put at the money.',
      decimals: 5,
      agreesWithin: 1e-4,
      reason: "The paper's delta is simulated.",
      reasonCovers: 0.03,
      rows: [
        {
          label: 'Delta',
          printed: -0.0215,
          reference: -0.02193,
          ours: optionGreeks(vgCir(), MARKET, chain(10)).delta[0],
        },
      ],
    },
    {
      title: 'Tables 5.7 and 5.8: the tail of a GMMB under VG-CIR',
      basis: 'Male aged 50, strike 1,000 × 1.05⁹.',
      decimals: 2,
      agreesWithin: 0.01,
      reason: "The paper's figures come from 3,000 paths.",
      reasonCovers: 0.02,
      rows: [
        { label: 'VaR 95%', printed: 143.7429, reference: 143.84, ours: at95.valueAtRisk },
        { label: 'VaR 99%', printed: 204.0343, reference: 206.38, ours: at99.valueAtRisk },
        { label: 'Shortfall 95%', printed: 180.4982, reference: 181.87, ours: at95.shortfall },
        { label: 'Shortfall 99%', printed: 228.7781, reference: 227.18, ours: at99.shortfall },
      ],
    },
  ];
}

export default {
  title: 'Ngugi (2014)',
  notes: [
    'All parameters are monthly, and r is 0.0088 a month.',
    'The two terms of the densities (4.22) and (4.23) must be added. In (4.60) the coth is multiplied by γ, not λ.',
    'The VG-CIR prices correct only the mean at each date, which does not make a martingale. The `pathwise` form (4.61) does, and path-dependent guarantees use it.',
    'The death-benefit, hedging and risk tables roll up for one year less than (3.7) says.',
  ],
  tables: () => [...regimeTables(), ...varianceGammaTables(), ...clockTables()],
} satisfies Study;
