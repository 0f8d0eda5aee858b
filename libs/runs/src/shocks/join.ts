import { estimateMean, PairwiseSum, standardErrorFromSums } from '#numerics';
import { CASH_FLOWS } from '#projection';
import type { ResultRow, ResultSink } from '../common/rows.js';
import { PolicyBands, ScenarioSeries } from '../tiles/join.js';
import { endsBand } from '../tiles/plan.js';
import { cashFlowsAt, POLICY_COLUMNS, valuesOf, type CashFlows, type Values } from '../values/figures.js';
import { combine as combineValuation } from '../values/join.js';
import type { ValuationTask } from '../values/plan.js';
import { valueSeries } from '../values/summaries.js';
import type { ShockBasis } from './basis.js';
import type { BatchTask, CaseTask } from './batches.js';
import { unpack, type CasePartial } from './compute.js';

export type Partials<Task> = AsyncIterable<{ task: Task; partial: Uint8Array }>;

/** What a case changes, for the whole book. */
export interface CaseOutcome {
  readonly flows: CashFlows;
  readonly accountValue: number;
  /** Each position's value after the shock. */
  readonly hedges: readonly number[];
  /** Of the changes. */
  readonly standardErrors: Pick<Values, 'guaranteeValue' | 'bestEstimate'>;
  /** Of the guarantee value after the shock. */
  readonly standardError: number;
}

export type PolicyFigures = Record<(typeof POLICY_COLUMNS)[number], number>;

export interface ShockedPolicy {
  readonly figures: PolicyFigures;
  /** The rise in outgo under each case that is kept by policy. Its error holds only on the base's own scenarios. */
  readonly losses: readonly { readonly loss: number; readonly standardError: number }[];
  readonly product: string;
  readonly facts: Float64Array;
}

/** Further columns of the table of policies. `of` sees each policy once, in the book's order. */
export interface PolicyColumns {
  readonly names: readonly string[];
  of(policy: ShockedPolicy): number[];
}

const outgoOf = (flows: CashFlows): number => valuesOf(flows, 0).bestEstimate;

const newBatch = (basis: ShockBasis) => ({
  bands: new PolicyBands(basis),
  series: new ScenarioSeries(),
  surrenders: new PairwiseSum(),
  markets: [] as NonNullable<CasePartial['header']['markets']>,
});
type Batch = ReturnType<typeof newBatch>;

/** Joins each batch's tiles, and keeps only its estimates once it ends. */
export class CaseJoin {
  readonly outcomes: CaseOutcome[] = [];
  private batch: Batch;
  private band?: { partial: CasePartial; sums: Float64Array; policies: number; cases: number; next: number };

  constructor(private readonly basis: ShockBasis) {
    this.batch = newBatch(basis);
  }

  add(task: BatchTask, partial: CasePartial): void {
    const { basis, batch } = this;
    const sums = batch.bands.add(task, partial.arrays.byPolicy);
    batch.series.add(task, partial.arrays.byScenario);
    if (task.firstScenario === 0) batch.surrenders.add(partial.arrays.surrenders);
    batch.markets = partial.header.markets ?? batch.markets;
    if (sums && task.withValuation)
      this.band = { partial, sums, policies: task.policyCount, cases: task.cases.length, next: 0 };
    if (endsBand(basis, task) && task.firstPolicy + task.policyCount === basis.portfolio.policies)
      this.closeBatch(task.cases);
  }

  /** The next policy of the band that has just ended. */
  nextPolicy(row: ResultRow): ShockedPolicy {
    if (!this.band) throw new Error('a policy was written before its shocks were joined');
    const { partial, sums, policies, cases } = this.band;
    const i = this.band.next++;
    const { count, drawSize } = this.basis.scenarios;
    const figures = Object.fromEntries(
      POLICY_COLUMNS.map((name, k) => [name, row.figures[k]]),
    ) as PolicyFigures;
    const losses = Array.from({ length: cases }, (_, k) => {
      const own = sums.subarray(k * (CASH_FLOWS.length + 1) * policies);
      const change = outgoOf(cashFlowsAt(own, policies, i, count)) - outgoOf(figures);
      const squares = own[CASH_FLOWS.length * policies + i];
      return {
        loss: change + partial.arrays.paidByPolicy[k * policies + i],
        standardError: standardErrorFromSums(change * count, squares, count / drawSize) / drawSize,
      };
    });
    const width = partial.arrays.facts.length / policies;
    const facts = partial.arrays.facts.subarray(i * width, (i + 1) * width);
    return { figures, losses, product: partial.header.products[i] ?? '', facts };
  }

  finish(cases: number): CaseOutcome[] {
    for (let place = 0; place < cases; place++)
      if (!this.outcomes[place]) throw new Error(`a partial of shock ${place + 1} is missing`);
    return this.outcomes;
  }

  private closeBatch(places: readonly number[]): void {
    const { scenarios, exposures } = this.basis;
    const { markets } = this.batch;
    const series = this.batch.series.finish(scenarios.count);
    const surrenders = this.batch.surrenders.total();
    const take = () => valueSeries(series.splice(0, CASH_FLOWS.length), 0);
    const base = take();
    places.forEach((place, k) => {
      const shocked = take();
      const change = (column: keyof Values) =>
        estimateMean(
          shocked[column].map((value, s) => value - base[column][s]),
          scenarios.drawSize,
        );
      const [claims, riderFees, baseFees, expenses] = CASH_FLOWS.map((flow) => change(flow).mean);
      const { indexFactors, hedges } = markets[k];
      this.outcomes[place] = {
        flows: { claims: claims + surrenders[k], riderFees, baseFees, expenses },
        accountValue: exposures.reduce((sum, { held }, i) => sum + held * (indexFactors[i] - 1), 0),
        hedges,
        standardErrors: {
          guaranteeValue: change('guaranteeValue').standardError,
          bestEstimate: change('bestEstimate').standardError,
        },
        standardError: estimateMean(shocked.guaranteeValue, scenarios.drawSize).standardError,
      };
    });
    this.batch = newBatch(this.basis);
  }
}

/** Runs the valuation's own `combine` on its part of each partial, and joins the cases beside it. */
export async function combineCases(
  basis: ShockBasis,
  partials: Partials<CaseTask>,
  sink: ResultSink,
  { cases, columns }: { cases: number; columns: PolicyColumns },
) {
  const join = new CaseJoin(basis);
  async function* valuationPartials(): Partials<ValuationTask> {
    for await (const { task, partial } of partials) {
      if (!('cases' in task)) {
        yield { task, partial };
        continue;
      }
      const parts = unpack(partial);
      join.add(task, parts.cases);
      if (task.withValuation) yield { task, partial: parts.valuation };
    }
  }
  const valuation = await combineValuation(basis, valuationPartials(), {
    write: (table, names, rows) =>
      table === 'policies'
        ? sink.write(
            table,
            [...names, ...columns.names],
            rows.map((row) => ({
              id: row.id,
              figures: [...row.figures, ...columns.of(join.nextPolicy(row))],
            })),
          )
        : sink.write(table, names, rows),
  });
  return { valuation, outcomes: join.finish(cases) };
}

/** The rise in the best estimate beyond that in the accounts, which the unit assets match. */
export const outgoChange = ({ flows }: CaseOutcome): number => outgoOf(flows);
