import type { RunKind } from '../run-kind.js';
import type { CalibrationBasis } from './basis.js';
import { inputs } from './resolve-data.js';
import { resolve } from './resolve.js';
import { calibrationSchema, type CalibrationSpec } from './schema.js';
import { type CalibrationTask, combine, compute, plan } from './stages.js';

/** Market models fitted to an index's history, to option quotes or to swaptions. */
export const calibration = {
  name: 'calibration',
  schema: calibrationSchema,
  inputs,
  resolve,
  plan,
  compute,
  combine,
} satisfies RunKind<CalibrationSpec, CalibrationBasis, CalibrationTask>;
