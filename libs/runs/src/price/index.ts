// What a price request shares with a run, so that its inputs and totals mean the same.
export { assumptionsSpec } from '../schemas/assumptions-spec.js';
export { yearlyRate } from '../schemas/fields.js';
export { assertFinite, valuesOf } from '../values/figures.js';
