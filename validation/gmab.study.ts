import { type ModelParameters, optionGreeks, type PolicyResult, price } from '#highwater';
import type { Study, Table } from './study.js';

function table1(): Table {
  const model = { type: 'merton', sigma: 0.2, lambda: 1, jumpMean: -0.1, jumpSd: 0.05 } as const;
  const cases = [
    ['put', 80, -0.86806, -0.868066],
    ['put', 90, -0.63912, -0.639118],
    ['put', 100, -0.38181, -0.381808],
    ['put', 120, -0.08595, -0.085953],
    ['call', 80, 0.13193],
    ['call', 90, 0.36088],
    ['call', 100, 0.61819],
    ['call', 120, 0.91404],
  ] as const;
  return {
    title: 'Table 1: the variance-optimal ratio',
    basis:
      'Merton with σ 0.2, λ 1 and log jumps of mean −0.1 and deviation 0.05. Strike 98, six months, r 5%.',
    decimals: 6,
    agreesWithin: 1e-5,
    rows: cases.map(([type, spot, printed, reference]) => ({
      label: `${type} at ${spot}`,
      printed,
      reference,
      ours: optionGreeks(model, { rate: 0.05 }, { type, spot, strikes: [98], years: 0.5 }).hedgeRatio![0],
    })),
  };
}

interface Column {
  readonly name: string;
  readonly model: ModelParameters;
  /** As printed, for first rollovers after 2 to 11 years. */
  readonly fees: readonly number[];
  readonly values: readonly number[];
  /** Recomputed for the first and last of those. */
  readonly references: { readonly fees: readonly number[]; readonly values: readonly number[] };
}

const GBM = { type: 'black-scholes', sigma: 0.1473 } as const;
const TABLE_4: readonly Column[] = [
  {
    name: 'GBM',
    model: GBM,
    fees: [18.64, 20.32, 21.67, 22.82, 23.84, 24.77, 25.58, 26.14, 26.16, 24.69],
    values: [3.8109, 4.1463, 4.4153, 4.6435, 4.8467, 5.0305, 5.1893, 5.3007, 5.3045, 5.0154],
    references: { fees: [18.642, 24.696], values: [3.8104, 5.0154] },
  },
  {
    name: 'Merton',
    model: {
      type: 'merton',
      sigma: 0.1329,
      lambda: 0.1769,
      jumpMean: -0.15,
      jumpSd: 0.0204,
      measure: { esscher: { drift: 0.1227 } },
    },
    fees: [22.43, 24.3, 25.77, 26.97, 27.99, 28.87, 29.57, 29.96, 29.69, 27.73],
    values: [4.5664, 4.9379, 5.2267, 5.4633, 5.6652, 5.838, 5.9751, 6.0505, 5.9977, 5.6129],
    references: { fees: [22.274, 27.566], values: [4.5352, 5.5812] },
  },
  {
    name: 'CGMY',
    model: {
      type: 'cgmy',
      C: 0.6235,
      G: 21.0775,
      M: 39.5137,
      Y: 0.8,
      measure: { esscher: { drift: 0.2799 } },
    },
    fees: [22.43, 24.29, 25.75, 26.95, 27.98, 28.87, 29.56, 29.95, 29.69, 27.73],
    values: [4.5637, 4.9352, 5.2239, 5.4606, 5.6626, 5.8357, 5.9731, 6.0491, 5.9971, 5.6134],
    references: { fees: [22.239, 27.564], values: [4.5282, 5.5808] },
  },
];

const solve = (model: ModelParameters, first: number, deathBenefit?: 'year-end'): Promise<PolicyResult> =>
  price({
    model,
    market: { rate: 0.06 },
    policy: {
      sex: 'M',
      age: 40,
      term_months: 264,
      account_value: 100,
      living_type: 'accumulation',
      living_base: 80,
      accumulation_months: [12 * first, 12 * (first + 10)],
      death_rule: 'living',
    },
    assumptions: { mortality: { makeham: { a: 9.5666e-4, b: 5.162e-5, c: 1.09369 } } },
    conventions: { fees: 'gmab-paper', deathBenefit },
    solve: 'riderFee',
  });

async function table4({ name, model, fees, values, references }: Column): Promise<Table[]> {
  const results = await Promise.all(fees.map((_, i) => solve(model, i + 2)));
  const rows = (
    printed: readonly number[],
    [first, last]: readonly number[],
    figure: (result: PolicyResult) => number,
  ) =>
    results.map((result, i) => ({
      label: `${i + 2}/${i + 12}/22`,
      printed: printed[i],
      ours: figure(result),
      reference: i === 0 ? first : i === 9 ? last : undefined,
    }));
  const parting = model.measure && {
    reason:
      'Ours are less than 1% below the print, and so is a separate recomputation. The cause has not been found.',
    reasonCovers: 0.01,
  };
  return [
    {
      title: `Table 4: fair fees in basis points, ${name}`,
      basis: `By rollover years. Age 40, premium 100, guarantee 80, r 6%, monthly deaths and the paper's fee formula (5)${parting ? ', under the Esscher measure' : ''}.`,
      decimals: 3,
      agreesWithin: 0.01,
      ...parting,
      rows: rows(fees, references.fees, ({ riderFee }) => 1e4 * riderFee!),
    },
    {
      title: `Table 4: values, ${name}`,
      basis: 'The claims at those fees.',
      decimals: 4,
      agreesWithin: 0.001,
      ...parting,
      rows: rows(values, references.values, ({ claims }) => claims),
    },
  ];
}

async function yearlyDeaths(): Promise<Table> {
  const ours = 1e4 * (await solve(GBM, 2, 'year-end')).riderFee!;
  return {
    title: 'Table 4 with yearly deaths',
    basis:
      'The fair fee in basis points under GBM, with the yearly steps in which formulas (5) and (8) are written.',
    decimals: 3,
    agreesWithin: 0.01,
    reason: 'The printed table needs monthly steps.',
    reasonCovers: 0.01,
    rows: [{ label: '2/12/22', printed: 18.64, ours, reference: 18.555 }],
  };
}

export default {
  title: 'Risk Control of Variable Annuities with Ratchet',
  notes: [
    'The jump terms of the Merton and Kou exponents are printed with the wrong sign.',
    'Under the Esscher measure the deviation of a Merton jump stays δ. The paper has k·δ.',
    'Formula (5) leaves out the fees earned on top-ups. A valuation counts them; the `gmab-paper` convention does not.',
  ],
  tables: async () => [table1(), ...(await Promise.all(TABLE_4.map(table4))).flat(), await yearlyDeaths()],
} satisfies Study;
