import { withFindings } from '../common/findings.js';
import type { RunKind } from '../run-kind.js';
import type { CalibrationBasis } from './basis.js';
import { inputs } from './resolve-data.js';
import { resolve } from './resolve.js';
import { calibrationSchema, type CalibrationSpec } from './schema.js';
import { combine, compute, plan, type CalibrationTask } from './stages.js';

/** Market models fitted to an index's history, to option quotes or to swaptions. */
export const calibration = {
  name: 'calibration',
  schema: calibrationSchema,
  inputs,
  resolve: withFindings(resolve),
  plan,
  compute,
  combine,
} satisfies RunKind<CalibrationSpec, CalibrationBasis, CalibrationTask>;
