import { expect, test } from '@jest/globals';
import { REGIME_NAMES } from '#capital';
import { syntheticProducts, syntheticRows, SYNTHETIC_TERMS } from '#policy';
import { SHIPPED_PRODUCTS } from '#product';
import { runCapital, SAM, scenarioFile } from '../testing/capital.js';
import { blackScholes } from '../testing/memory.js';
import { csv } from '../testing/shipped-runs.js';

const names = syntheticProducts(['all']);
// Three years of each contract keep this quick. An income for life must still reach its final age.
const rows = [
  ...syntheticRows({ count: names.length, seed: 'mixes', products: names, funds: ['mixed'] }).rows,
  {
    policy_id: 'S',
    product: 'standard',
    sex: 'F',
    age: 60,
    fund_mixed: 100,
    living_type: 'income',
    living_base: 100,
  },
].map((row) => ({
  ...row,
  term_months: 36,
  ...(row.product === 'lifetime-income' && { age: 98, second_age: row.second_age && 98 }),
}));
const products = SHIPPED_PRODUCTS.map((name) => ({
  name,
  where: { product: name },
  ...SYNTHETIC_TERMS[name],
}));
const funds = Object.fromEntries(['mixed', 'cash'].map((name) => [name, { weights: { equity: 1 } }]));

const fromFile = (curves) => ({
  spec: { market: { indices: undefined, funds }, scenarios: { file: 'base.csv' } },
  shocked: curves
    ? { 'equity.volatility': 'wide.csv', 'interest.volatility': 'wide.csv' }
    : { 'equity.volatility': 'wide.csv' },
  files: {
    'base.csv': scenarioFile({ months: 36, curves }),
    'wide.csv': scenarioFile({ months: 36, move: 0.2, curves }),
  },
});
const simulated = (market, sampling) => ({
  spec: { market: { ...market, funds }, scenarios: { count: 64, sampling } },
});
const SOURCES = {
  'Black-Scholes': simulated({ indices: { equity: blackScholes(0.2) } }, 'sobol'),
  'jumps and Hull-White': simulated(
    {
      indices: {
        equity: { model: { type: 'merton', sigma: 0.15, lambda: 0.3, jumpMean: -0.1, jumpSd: 0.1 } },
      },
      rates: { type: 'hull-white', meanReversion: 0.1, sigma: 0.01 },
    },
    'independent',
  ),
  'a file': fromFile(false),
  'a file with curves': fromFile(true),
};

test.each(REGIME_NAMES.flatMap((regime) => Object.keys(SOURCES).map((source) => [regime, source])))(
  'every shipped product has capital under %s on %s',
  async (regime, source) => {
    const { spec, shocked, files } = SOURCES[source];
    const filing = regime === 'sam' ? { ...SAM, shockedScenarios: shocked } : { regime };
    const market = { ...spec.market, ...(regime !== 'sam' && { volatilityAdjustment: 0.002 }) };
    const changes = {
      ...filing,
      ...spec,
      market,
      products,
      riskMargin: { paths: 1 },
      entity: { unavoidableMarketShare: 0.1 },
    };
    const { capital } = (await runCapital(changes, csv(...rows), files)).figures;
    expect(capital.measures.products.map(({ policyCount }) => policyCount > 0)).not.toContain(false);
    for (const figure of [capital.scr, capital.mcr, capital.riskMargin, capital.runOff[2].life])
      expect(figure).toBeGreaterThan(0);
  },
);
