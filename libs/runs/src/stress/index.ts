import { inputs } from '../book/references.js';
import { withFindings } from '../common/findings.js';
import { fromParts, type PartTask } from '../parts/from-parts.js';
import type { RunKind } from '../run-kind.js';
import type { StressBasis } from '../shocks/basis.js';
import { resolveAssets, resolveStresses, stressInputs } from '../shocks/resolve.js';
import { searchStage, stressStage } from '../shocks/stages.js';
import { stressSchema, type StressSpec } from './schema.js';

/** A valuation, and the same book after each shock, on the same random numbers. */
export const stress = {
  name: 'stress',
  schema: stressSchema,
  inputs: (spec) => [...inputs(spec), ...stressInputs(spec)],
  resolve: withFindings(async (spec: StressSpec, catalogue, findings) => {
    const assets = await resolveAssets(spec, catalogue, findings);
    return { ...assets, ...(await resolveStresses(spec, assets, catalogue, findings)) };
  }),
  ...fromParts((basis: StressBasis) => searchStage(basis) ?? stressStage(basis)),
  book: (basis) => basis,
} satisfies RunKind<StressSpec, StressBasis, PartTask>;

export type { HedgePosition, ReverseResult, StressFigures, StressResult } from '../shocks/figures.js';
export { describeShock } from '../shocks/wording.js';
export { stressAlone } from './alone.js';
