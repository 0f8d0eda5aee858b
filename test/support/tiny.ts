export const tinyBook = (...bases) =>
  [
    'policy_id,sex,age,term_months,account_value,living_type,living_base',
    ...bases.map((base, i) => `P${i},F,50,12,100,maturity,${base}`),
  ].join('\n');

/** A valuation that takes no time. */
export const tinySpec = (portfolio, changes = {}) => ({
  kind: 'valuation',
  valuationDate: '2026-09-30',
  portfolio,
  market: {
    curve: { flatRate: 0.02 },
    indices: { equity: { model: { type: 'black-scholes', sigma: 0.2 } } },
  },
  assumptions: { mortality: 'none' },
  scenarios: { count: 64, seed: 1 },
  ...changes,
});
