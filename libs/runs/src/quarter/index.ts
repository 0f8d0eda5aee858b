import type { CapitalFigures } from '../capital/figures.js';
import { capitalInputs } from '../capital/resolve.js';
import { capitalStage } from '../capital/stages.js';
import { withFindings } from '../common/findings.js';
import { fromParts, type PartTask } from '../parts/from-parts.js';
import { stage } from '../parts/part.js';
import type { Outcome, RunKind } from '../run-kind.js';
import { searchStage } from '../shocks/stages.js';
import type { QuarterBasis } from './basis.js';
import { analysisOfChange, type AnalysisOfChange } from './change.js';
import type { DataReport } from './data-checks.js';
import { changePart } from './legs.js';
import { resolve } from './resolve.js';
import { quarterSchema, type QuarterSpec } from './schema.js';
import { specimensPart, type Specimens } from './specimens.js';

export type QuarterFigures = CapitalFigures & {
  valuationDate: string;
  data: DataReport;
  specimens: Specimens;
  analysisOfChange?: AnalysisOfChange;
};

function quarterStage(basis: QuarterBasis) {
  const capital = capitalStage(basis);
  const parts = {
    ...capital.parts,
    change: changePart(basis),
    specimens: specimensPart(basis),
  };
  return stage(parts, async (joined, sink): Promise<Outcome<QuarterBasis>> => {
    const outcome = await capital.conclude(joined, sink);
    if ('next' in outcome) return outcome;
    const figures: QuarterFigures = {
      valuationDate: basis.valuationDate,
      ...outcome.figures,
      data: basis.data,
      specimens: joined.specimens,
      ...(basis.previous && {
        analysisOfChange: analysisOfChange(basis, basis.previous, joined.change, outcome.figures.totals),
      }),
    };
    return { figures, warnings: outcome.warnings };
  });
}

/** Everything for a quarter's report: the valuation, capital, stresses, checks, and the change since the last. */
export const quarter = {
  name: 'quarter',
  schema: quarterSchema,
  inputs: capitalInputs,
  resolve: withFindings(resolve),
  ...fromParts((basis: QuarterBasis) => searchStage(basis) ?? quarterStage(basis)),
  book: (basis) => basis,
} satisfies RunKind<QuarterSpec, QuarterBasis, PartTask>;

export type { AnalysisOfChange, DataReport, Specimens };
export { CHANGE_STEPS } from './change.js';
