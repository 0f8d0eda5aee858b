import { inputs } from '../book/references.js';
import type { CapitalFigures } from '../capital/figures.js';
import { combineCapital, ridersOf } from '../capital/stages.js';
import type { ResultSink } from '../common/rows.js';
import type { Outcome, RunKind } from '../run-kind.js';
import type { CaseTask } from '../shocks/batches.js';
import type { Partials } from '../shocks/join.js';
import { stressInputs } from '../shocks/resolve.js';
import { computeStage, isSearching, planStage } from '../shocks/stages.js';
import type { Shard } from '../tiles/shard.js';
import type { QuarterBasis } from './basis.js';
import { ChangeJoin, type AnalysisOfChange } from './change.js';
import type { DataReport } from './data-checks.js';
import { computeLeg, planLegs, type LegTask } from './legs.js';
import { resolve } from './resolve.js';
import { quarterSchema, type QuarterSpec } from './schema.js';
import {
  computeSpecimens,
  planSpecimens,
  SpecimenJoin,
  type Specimens,
  type SpecimenTask,
} from './specimens.js';

type QuarterTask = CaseTask | LegTask | SpecimenTask;

export type QuarterFigures = CapitalFigures & {
  valuationDate: string;
  data: DataReport;
  specimens: Specimens;
  analysisOfChange?: AnalysisOfChange;
};

function plan(basis: QuarterBasis): Shard<QuarterTask>[] {
  const shards = planStage(basis, ridersOf(basis));
  if (isSearching(basis)) return shards;
  return [...shards, ...(basis.previous ? planLegs(basis, basis.previous) : []), ...planSpecimens(basis)];
}

function compute(
  basis: QuarterBasis,
  task: QuarterTask,
  data: readonly (readonly Uint8Array[])[],
): Uint8Array {
  if ('specimens' in task) return computeSpecimens(basis, task, data[0] ?? []);
  if (!('leg' in task)) return computeStage(basis, task, data, ridersOf(basis));
  if (!basis.previous) throw new Error('an analysis of change needs a previous quarter');
  return computeLeg(basis, basis.previous, task, data);
}

async function combine(
  basis: QuarterBasis,
  partials: Partials<QuarterTask>,
  sink: ResultSink,
): Promise<Outcome<QuarterBasis>> {
  const specimens = new SpecimenJoin(basis);
  const change = basis.previous && new ChangeJoin(basis, basis.previous);
  async function* capitalPartials(): Partials<CaseTask> {
    for await (const { task, partial } of partials) {
      if ('specimens' in task) specimens.add(task, partial);
      else if ('leg' in task) change?.add(task, partial);
      else yield { task, partial };
    }
  }
  const outcome = await combineCapital(basis, capitalPartials(), sink);
  if ('next' in outcome) return outcome;
  const figures: QuarterFigures = {
    valuationDate: basis.valuationDate,
    ...outcome.figures,
    data: basis.data,
    specimens: specimens.finish(),
    ...(change && { analysisOfChange: change.finish(outcome.figures.totals) }),
  };
  return { figures, warnings: outcome.warnings };
}

/** Everything for a quarter's report: the valuation, capital, stresses, checks, and the change since the last. */
export const quarter = {
  name: 'quarter',
  schema: quarterSchema,
  inputs: (spec) => [...inputs(spec), ...stressInputs(spec)],
  resolve,
  plan,
  compute,
  combine,
  book: (basis) => basis,
} satisfies RunKind<QuarterSpec, QuarterBasis, QuarterTask>;

export type { AnalysisOfChange, DataReport, Specimens };
export { CHANGE_STEPS } from './change.js';
