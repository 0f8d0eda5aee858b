import { bytesSource, readInput } from '#formats';
import { runInProcess, type ValueAtRiskFigures } from '#runs';
import type { Comparison, Study, Table } from './study.js';

/** By level: VaR and CTE, from Black-Scholes at the account's quantiles. */
const REFERENCE = {
  0.9: { var: 22.94192, cte: 26.29625 },
  0.95: { var: 25.47924, cte: 28.50009 },
  0.99: { var: 30.41033, cte: 32.90621 },
  0.995: { var: 32.24753, cte: 34.57711 },
};
const PRINTED = 25.4792;
const BOOK =
  'policy_id,sex,age,term_months,account_value,living_type,living_base\nA,M,60,60,100,maturity,110';

const model = (sigma: number): object => ({ type: 'black-scholes', sigma });

async function tableOf(title: string, basis: string, count: number, changes: object): Promise<Table> {
  const spec = {
    kind: 'value-at-risk',
    valuationDate: '2026-12-31',
    portfolio: 'book.csv',
    market: { curve: { flatRate: 0.05 }, indices: { equity: { model: model(0.3), expectedReturn: 0.09 } } },
    assumptions: { mortality: 'none' },
    horizon: { count, levels: Object.keys(REFERENCE).map(Number), models: { equity: model(0.2) } },
    ...changes,
  };
  const { figures } = await runInProcess<ValueAtRiskFigures>(spec, ({ kind, name, options = {} }, add) =>
    readInput(kind, bytesSource(name, BOOK), options, add),
  );
  const { loss, today } = figures;
  if (!loss) throw new Error('the proxy failed its test');
  const opening = today.bestEstimate - today.accountValue;
  const rows = Object.entries(REFERENCE).flatMap(([level, references]) =>
    (['var', 'cte'] as const).map((measure): Comparison => {
      const [low, high] = loss.confidence[measure][level].map((end) => (end + opening).toFixed(2));
      // Adding today's value back takes its error out.
      const error = Math.sqrt(loss.standardErrors[measure][level] ** 2 - today.standardError ** 2);
      const reference = references[measure];
      return {
        label: `${measure === 'var' ? 'VaR' : 'CTE'} ${100 * Number(level)}%: exactly ${reference.toFixed(4)}, in ${low} to ${high}`,
        printed: measure === 'var' && level === '0.95' ? PRINTED : undefined,
        ours: loss[measure][level] + opening,
        reference,
        agreesWithin: 3 * error,
        referenceWithin: 3 * error,
      };
    }),
  );
  return { title, basis, decimals: 4, agreesWithin: 0, rows };
}

export default {
  title: 'Feng, Cui and Li (Society of Actuaries, 2016)',
  notes: [
    'Case I is a maturity guarantee of 110 on an account of 100 at year 5, with r 5% and no fees or decrements. Year 1 is real-world, with μ 9% and σ 20%; the rest is risk-neutral, with σ 30%.',
    'The figure is the discounted value at year 1, so today’s value is added back to the loss. Only the VaR at 95% is compared with the print. Each row gives the closed form, and the run’s own 95% interval.',
  ],
  tables: async () => [
    await tableOf(
      'Case I, by the proxy',
      'A `value-at-risk` run of 100,000 outer scenarios, with 2,000 inner ones for each revaluation.',
      100_000,
      { scenarios: { count: 2000 }, proxy: { scenarios: 128 } },
    ),
    await tableOf('Case I, by plain nesting', '4,000 outer scenarios × 250 inner ones.', 4000, {
      method: 'nested',
      scenarios: { count: 250 },
    }),
  ],
} satisfies Study;
