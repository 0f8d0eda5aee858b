// Figures that need no policies, in every outer scenario.
import { NumericalError } from '#errors';
import { writeScenarios, type ResultSink } from '../common/rows.js';
import { span } from '../common/wording.js';
import type { Part } from '../parts/part.js';
import { rangesOf } from '../parts/shard.js';
import type { Point, RiskBasis } from './basis.js';
import { outerReads, OuterScenarios } from './outer.js';
import type { Period } from './period.js';

/** Each array has a value for every scenario. Only those of a file have names. */
export interface OuterTable {
  readonly names: string[];
  /** By factor. */
  readonly moves: Float64Array[];
  readonly figures: Float64Array[];
}

const SCENARIOS_A_SHARD = 8192;
// In policy-scenario-months, for one figure of one scenario.
const [SCENARIO_WORK, HEDGE_WORK] = [30_000, 15_000];

export const workOfOneFigure = ({ hedges }: RiskBasis): number => SCENARIO_WORK + HEDGE_WORK * hedges.length;

const columns = (count: number, length: number): Float64Array[] =>
  Array.from({ length: count }, () => new Float64Array(length));

/** `measure` gives `figures` numbers for a scenario. */
export function outerPart(
  basis: RiskBasis,
  figures = 0,
  measure: (period: Period) => number[] = () => [],
): Part<Record<'first' | 'count', number>, OuterTable, OuterTable> {
  const { horizon, factors, hedges } = basis;
  const empty = (count: number): OuterTable => ({
    names: [],
    moves: columns(factors.length, count),
    figures: columns(figures, count),
  });
  const size = Math.ceil(SCENARIOS_A_SHARD / Math.max(1, (figures * hedges.length) / 8));
  return {
    plan: () =>
      rangesOf(horizon.count, basis.shards?.scenarios ?? size).map(([first, count]) => ({
        label: `outer scenarios ${span(first, count)}`,
        work: count * Math.max(1, figures) * workOfOneFigure(basis),
        task: { first, count },
        reads: outerReads(basis, first, count),
      })),

    compute({ first, count }, [chunks]) {
      const table = empty(count);
      let s = 0;
      for (const { name, period } of new OuterScenarios(basis).range(first, count, chunks)) {
        const measured = measure(period);
        if (![...period.values, ...measured].every(Number.isFinite))
          throw new NumericalError(`outer scenario ${name} is too extreme to give a finite loss`);
        if (horizon.file) table.names.push(name);
        period.values.forEach((value, k) => (table.moves[k][s] = value));
        measured.forEach((value, k) => (table.figures[k][s] = value));
        s++;
      }
      return table;
    },

    join() {
      const table = empty(horizon.count);
      return {
        add({ first }, part) {
          for (const name of part.names) table.names.push(name);
          for (const key of ['moves', 'figures'] as const)
            part[key].forEach((values, k) => table[key][k].set(values, first));
        },
        finish: () => table,
      };
    },
  };
}

export const pointOf = ({ moves }: OuterTable, scenario: number): Point => ({
  values: moves.map((values) => values[scenario]),
  path: scenario,
});

export const nameOf = ({ names }: OuterTable, scenario: number): string =>
  names[scenario] ?? String(scenario + 1);

/** The table of scenarios: these figures, and then each factor's move. */
export const writeOuterTable = (
  sink: ResultSink,
  { factors }: RiskBasis,
  { names, moves }: OuterTable,
  figures: Readonly<Record<string, Float64Array>>,
): Promise<void> =>
  writeScenarios(
    sink,
    [...Object.entries(figures), ...factors.map(({ name }, k) => [`move.${name}`, moves[k]] as const)],
    names,
  );
