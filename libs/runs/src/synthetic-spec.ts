// Specifications for the synthetic book. Every figure in them is made up.
import { SYNTHETIC_MARKET, SYNTHETIC_TERMS } from '#policy';

interface Book {
  readonly portfolio: string;
  readonly policies: number;
  readonly seed: string;
  /** The shipped products of a book that is not of the Gan-Valdez ones. */
  readonly products?: readonly string[];
}

const CLASSES: Readonly<Partial<Record<string, string>>> = { bonds: 'bond', money: 'cash' };

function valuationOf({ portfolio, seed, products }: Book) {
  const { indices, correlation, funds } = SYNTHETIC_MARKET;
  return {
    kind: 'valuation',
    valuationDate: '2026-09-30',
    portfolio,
    products: products?.map((name) => ({ name, where: { product: name }, ...SYNTHETIC_TERMS[name] })),
    market: {
      curve: { flatRate: 0.03 },
      indices: Object.fromEntries(
        indices.map(({ name, sigma }) => [
          name,
          { model: { type: 'black-scholes', sigma }, class: CLASSES[name] },
        ]),
      ),
      correlation,
      funds: products?.includes('volatility-target') ? { ...funds, equity: funds[1], cash: funds[5] } : funds,
    },
    assumptions: {
      mortality: { makeham: { a: 0.0005, b: 0.00002, c: 1.1 } },
      lapse: { rate: 0.04, dynamic: { slope: 1.25, trigger: 1.1, min: 0.5, max: 1 } },
      expenses: { perPolicy: 60, inflation: 0.03 },
    },
    scenarios: { count: 1024, seed, sampling: 'sobol' },
    groupBy: ['product'],
  };
}

/**
 * The hedges and the rest of the balance sheet grow with the book. It is made to close quickly: each further move of
 * the market costs a valuation, so there is one type of equity and the stresses reuse its fall; lapses are static,
 * and there are no Greeks.
 */
function quarterOf(book: Book) {
  const { policies } = book;
  const valuation = valuationOf(book);
  return {
    ...valuation,
    assumptions: { ...valuation.assumptions, lapse: { rate: 0.04 } },
    kind: 'quarter',
    regime: 'solvency2',
    greeks: false,
    exposures: {
      'large-cap': { equityType: 'type1' },
      'small-cap': { equityType: 'type1' },
      international: { equityType: 'type1' },
      bonds: { duration: 6, creditQuality: 'government' },
    },
    stresses: [
      { name: 'Equity crash', equity: -0.39 },
      { name: 'Crash in a pandemic', equity: -0.39, catastrophe: 0.0015 },
      { name: 'Heavier mortality', mortality: 0.2 },
      { name: 'Dearer administration', expenses: 0.25, inflation: 0.02 },
    ],
    hedges: [
      {
        name: 'Large-cap futures',
        type: 'future',
        index: 'large-cap',
        notional: -30_000 * policies,
        years: 0.25,
        rolled: true,
      },
      {
        name: 'Small-cap puts',
        type: 'put',
        index: 'small-cap',
        notional: 25_000 * policies,
        strike: 0.9,
        years: 3,
      },
      {
        name: 'Receiver swap',
        type: 'swap',
        side: 'receiver',
        notional: 70_000 * policies,
        rate: 0.03,
        years: 15,
      },
    ],
    entity: {
      name: 'Synthetic Life (made-up figures)',
      symmetricAdjustment: 0,
      expenses: 62 * policies,
      modules: { default: 600 * policies },
      ownFunds: { otherNetAssets: 65_000 * policies, tier2: 8000 * policies },
    },
  };
}

export const syntheticSpec = (kind: 'valuation' | 'quarter', book: Book): object =>
  kind === 'quarter' ? quarterOf(book) : valuationOf(book);
