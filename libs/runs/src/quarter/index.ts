import type { CapitalFigures } from '../capital/figures.js';
import { capitalInputs } from '../capital/resolve.js';
import { capitalStage } from '../capital/stages.js';
import { withFindings } from '../common/findings.js';
import { fromParts, type PartTask } from '../parts/from-parts.js';
import { stage } from '../parts/part.js';
import type { Outcome, RunKind } from '../run-kind.js';
import { reference } from '../schemas/references.js';
import { searchStage } from '../shocks/stages.js';
import { analysisOfChange, type AnalysisOfChange } from './analysis.js';
import type { QuarterBasis } from './basis.js';
import type { DataReport } from './data-checks.js';
import { rollChecks, withFlaggedColumns } from './flagged.js';
import { LegsJoin } from './legs/join.js';
import { changePart } from './legs/part.js';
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
  const { previous, data } = basis;
  const legs = new LegsJoin();
  // The change comes first, so that its flags are known when the policies' rows are written.
  const parts = {
    change: changePart(basis, legs),
    ...capital.parts,
    values: previous ? withFlaggedColumns(capital.parts.values, legs.flagged) : capital.parts.values,
    specimens: specimensPart(basis),
  };
  return stage(parts, async (joined, sink): Promise<Outcome<QuarterBasis>> => {
    const outcome = await capital.conclude(joined, sink);
    if ('next' in outcome) return outcome;
    const figures: QuarterFigures = {
      valuationDate: basis.valuationDate,
      ...outcome.figures,
      data: previous
        ? {
            ...data,
            checks: [...data.checks, ...rollChecks(joined.change.flagged, previous.movements !== undefined)],
          }
        : data,
      specimens: joined.specimens,
      ...(previous && {
        analysisOfChange: analysisOfChange(basis, previous, joined.change, outcome.figures),
      }),
    };
    return { figures, warnings: outcome.warnings };
  });
}

const periodInputs = ({ fundPrices, movements }: QuarterSpec) =>
  [reference('prices', ['fundPrices'], fundPrices), reference('movements', ['movements'], movements)].filter(
    (input) => input !== undefined,
  );

/** Everything for a quarter's report: the valuation, capital, stresses, checks, and the change since the last. */
export const quarter = {
  name: 'quarter',
  schema: quarterSchema,
  inputs: (spec) => [...capitalInputs(spec), ...periodInputs(spec)],
  resolve: withFindings(resolve),
  ...fromParts((basis: QuarterBasis) => searchStage(basis) ?? quarterStage(basis)),
  book: (basis) => basis,
} satisfies RunKind<QuarterSpec, QuarterBasis, PartTask>;

export type { AnalysisOfChange, DataReport, Specimens };
export { ATTRIBUTION_TERMS } from './attribution/lines.js';
export { CHANGE_STEPS } from './change.js';
export { OWN_FUNDS_CAUSES } from './own-funds.js';
