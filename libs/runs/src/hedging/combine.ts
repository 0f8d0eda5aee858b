import { summarise, type LedgerRow, type LossSummary } from '#hedging';
import { curveFrom } from '#market';
import { mean } from '#numerics';
import { decodeFrame } from '../codec/frame.js';
import { writeScenarios, type ResultSink } from '../common/rows.js';
import { thinTailWarnings } from '../common/tails.js';
import type { HedgingBasis, HedgingTask } from './basis.js';
import type { HedgingPartial } from './compute.js';
import type { HedgingFigures, StrategyFigures } from './figures.js';
import { Tally } from './tally.js';

/** With fewer paths than this beyond it, a VaR or CTE and its interval are loose. */
const FEWEST_IN_TAIL = 10;
/** Fewer losses than this are summarised too quickly to keep the queue waiting. */
const MANY_LOSSES = 20_000;

type Gathered = HedgingPartial['header'] & { tally?: Tally };

export async function combine(
  basis: HedgingBasis,
  partials: AsyncIterable<{ task: HedgingTask; partial: Uint8Array }>,
  sink: ResultSink,
): Promise<{ figures: HedgingFigures; warnings: string[] }> {
  const { paths, riskLevels: levels } = basis;
  const { settings, antithetic } = basis.study;
  const years = basis.portfolio.longestTermMonths / 12;
  const lastDiscount = curveFrom(basis.market.curve).discount(years);
  const [found, past]: Gathered[] = [{}, {}];
  const starts = basis.backtest?.dates;
  for await (const { task, partial } of partials) {
    const { header, arrays }: HedgingPartial = decodeFrame(partial);
    const gathered = Object.assign(task.historical ? past : found, header);
    const initialCosts = header.openings?.map(({ initialCost }) => initialCost);
    const count = task.historical && starts ? starts.length : paths;
    if (initialCosts) gathered.tally = new Tally(settings.loss, initialCosts, count, lastDiscount);
    gathered.tally?.add(arrays.sums);
  }
  const { tally } = found;
  if (!tally?.complete || !found.openings || (starts && !past.tally?.complete))
    throw new Error("the shards do not hold all the run's paths");
  const columns = settings.strategies.map(({ name }, s) => [name, tally.losses[s]] as const);
  await writeScenarios(sink, columns);

  const summaryOf = (losses: Float64Array): Promise<LossSummary> =>
    inTurns(summarise(losses, levels, antithetic ? 2 : 1), paths >= MANY_LOSSES);
  const unhedged = await summaryOf(tally.unhedged);
  const strategies: StrategyFigures[] = [];
  for (const [s, { name, type }] of settings.strategies.entries()) {
    const summary = await summaryOf(tally.losses[s]);
    strategies.push({
      name,
      type,
      initialCost: found.openings[s].initialCost,
      ...summary,
      ...tally.means(s),
      riskReduction: unhedged.min < unhedged.max ? 1 - summary.sd / unhedged.sd : null,
      positions: found.openings[s].positions,
      ...(found.ledgers && { ledger: found.ledgers[s] }),
      ...(past.tally && { backtest: backtestOf(past.tally.losses[s], past.ledgers?.[s]) }),
    });
  }
  return {
    figures: {
      loss: settings.loss,
      paths,
      years,
      levels,
      unhedged,
      strategies,
      ...(basis.ledger && { ledgerPath: basis.ledger }),
      ...(starts && { backtestStarts: starts }),
    },
    warnings: thinTailWarnings(levels, paths, FEWEST_IN_TAIL, 'paths'),
  };
}

const backtestOf = (losses: Float64Array, ledger?: LedgerRow[]): StrategyFigures['backtest'] => ({
  losses: [...losses],
  mean: mean(losses),
  min: Math.min(...losses),
  max: Math.max(...losses),
  ...(ledger && { ledger }),
});

/** Lets the worker's other business run between the steps. */
async function inTurns<Result>(steps: Generator<void, Result>, pause: boolean): Promise<Result> {
  for (;;) {
    if (pause) await new Promise((resume) => setTimeout(resume));
    const step = steps.next();
    if (step.done) return step.value;
  }
}
