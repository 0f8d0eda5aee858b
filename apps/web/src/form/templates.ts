import type { DatasetKind } from './dataset-kinds.js';

/** The id of the newest dataset of a kind. */
type Newest = (kind: DatasetKind) => string | undefined;

export function lastQuarterEnd(): string {
  const today = new Date();
  return new Date(Date.UTC(today.getFullYear(), today.getMonth() - (today.getMonth() % 3), 0))
    .toISOString()
    .slice(0, 10);
}

const book = (newest: Newest, equity = {}) => ({
  valuationDate: lastQuarterEnd(),
  portfolio: newest('portfolio') ?? '',
  market: {
    curve: newest('curve') ?? { flatRate: 0.03 },
    indices: { equity: { model: { type: 'black-scholes', sigma: 0.2 }, ...equity } },
  },
  assumptions: { mortality: newest('mortality') ?? 'none', lapse: { rate: 0.05 } },
  scenarios: { count: 1000, seed: '1' },
});

// The supervisor publishes it each month, so it is left for the user to enter.
const solvency = { regime: 'solvency2', entity: { symmetricAdjustment: null } };

/** Where each kind's form starts. */
export const TEMPLATES: Record<string, (newest: Newest) => object> = {
  valuation: (newest) => ({ ...book(newest), cashFlows: true }),
  stress: (newest) => ({
    ...book(newest),
    stresses: ['crash', 'low-for-long', 'pandemic'],
    grid: { equity: [-0.4, -0.2, 0, 0.2], rates: [-0.01, 0, 0.01] },
  }),
  capital: (newest) => ({ ...book(newest), ...solvency }),
  quarter: (newest) => ({ ...book(newest), ...solvency }),
  'value-at-risk': (newest) => ({
    ...book(newest, { expectedReturn: 0.07 }),
    horizon: { count: 20_000, levels: [0.995] },
    factors: { 'rates.level': { sd: 0.007 }, volatility: { sd: 0.15 }, lapse: { sd: 0.2 } },
    copula: { type: 'gaussian', correlations: { equity: { volatility: -0.5 } } },
  }),
  projection: (newest) => ({
    ...book(newest, { expectedReturn: 0.06 }),
    ...solvency,
    plan: { years: 3, paths: [{ name: 'Base' }, { name: 'Crash', returns: { equity: { 1: -0.3 } } }] },
  }),
  entity: () => ({
    valuationDate: lastQuarterEnd(),
    regime: 'solvency2',
    books: [{ name: 'Main book', run: '' }],
    entity: { name: '' },
  }),
  calibration: (newest) =>
    newest('quotes') && !newest('history')
      ? { quotes: newest('quotes') }
      : { history: newest('history') ?? '', frequency: 'monthly' },
  hedging: (newest) => ({
    ...book(newest, { expectedReturn: 0.07 }),
    assumptions: { mortality: newest('mortality') ?? 'none' },
    hedging: {
      strategies: [
        { name: 'none', type: 'none' },
        { name: 'delta', type: 'delta', rebalancesPerYear: 12 },
      ],
    },
  }),
};
