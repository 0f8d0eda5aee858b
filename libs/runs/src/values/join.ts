import { standardErrorFromSums } from '#numerics';
import { mapFlows } from '#policy';
import type { BookBasis } from '../book/basis.js';
import { writeInBatches, type ResultRow, type ResultSink } from '../common/rows.js';
import { PolicyBands, ScenarioSeries } from '../tiles/join.js';
import type { TileTask } from '../tiles/plan.js';
import type { ValuationBasis } from './basis.js';
import type { ValuesPartial } from './compute.js';
import { assertFinite, POLICY_COLUMNS, Tally, valuesOf, type PolicyFigures } from './figures.js';

export interface JoinedValues {
  readonly book: Tally;
  readonly groups: readonly Tally[];
  readonly series: ValuesPartial['byScenario'];
  readonly scenarioNames: readonly string[];
}

/** Further columns of a band's rows. `figuresOf` is called once for each policy, in order, with its place in the band. */
export interface FurtherColumns {
  readonly names: readonly string[];
  figuresOf(policy: PolicyFigures, place: number): number[];
}

/** The standard error of a policy's mean, from its sum over the scenarios and the sum of its draws' squares. */
export const policyError = (
  { scenarios: { count, drawSize } }: BookBasis,
  sum: number,
  squares: number,
): number => standardErrorFromSums(sum, squares, count / drawSize) / drawSize;

/** Writes the policies' rows as their bands end, and gathers the rest by scenario. */
export class ValuesJoin {
  private readonly book = new Tally();
  private readonly groups: Tally[];
  private readonly bands: PolicyBands<ValuesPartial['byPolicy']>;
  private readonly series = new ScenarioSeries<ValuesPartial['byScenario']>();
  private readonly scenarioNames: string[] = [];

  constructor(
    private readonly basis: ValuationBasis,
    private readonly sink: ResultSink,
  ) {
    this.groups = (basis.grouping?.groups ?? []).map(() => new Tally());
    this.bands = new PolicyBands(basis);
  }

  async add(task: TileTask, partial: ValuesPartial, further?: FurtherColumns): Promise<void> {
    const sums = this.bands.add(task, partial.byPolicy);
    this.series.add(task, partial.byScenario);
    for (const name of partial.scenarioNames ?? []) this.scenarioNames.push(name);
    if (!sums || !partial.policies) return;
    const greeks = Object.keys(sums.greeks).flatMap((column) => [column, `${column}.standardError`]);
    const columns = [...POLICY_COLUMNS, ...greeks, ...(further?.names ?? [])];
    await writeInBatches(this.sink, 'policies', columns, this.rows(partial.policies, sums, further));
  }

  finish(): JoinedValues {
    const { book, groups, scenarioNames } = this;
    return { book, groups, scenarioNames, series: this.series.finish(this.basis.scenarios.count) };
  }

  /** Gives a band's rows, and adds each to the book and to its group. */
  private *rows(
    { ids, count, accountValue, group }: NonNullable<ValuesPartial['policies']>,
    { flows, squares, greeks }: ValuesPartial['byPolicy'],
    further?: FurtherColumns,
  ): Generator<ResultRow> {
    const { basis } = this;
    const scenarios = basis.scenarios.count;
    const greekSums = Object.values(greeks);
    for (const [i, id] of ids.entries()) {
      const values = valuesOf(
        mapFlows((flow) => flows[flow][i] / scenarios),
        accountValue[i],
      );
      const policy = {
        count: count[i],
        accountValue: accountValue[i],
        ...values,
        standardError: policyError(basis, values.guaranteeValue * scenarios, squares[i]),
      };
      assertFinite(policy, `policy ${id}`);
      this.book.add(policy);
      if (group) this.groups[group[i]].add(policy);
      const figures = POLICY_COLUMNS.map((column) => policy[column]);
      for (const { sums, squares } of greekSums)
        figures.push(sums[i] / scenarios, policyError(basis, sums[i], squares[i]));
      yield { id, figures: further ? [...figures, ...further.figuresOf(policy, i)] : figures };
    }
  }
}
