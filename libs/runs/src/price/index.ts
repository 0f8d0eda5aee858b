// What a price request shares with a run, so that its inputs and totals mean the same.
export { assumptionsSpec } from '../spec/assumptions-spec.js';
export { yearlyRate } from '../spec/fields.js';
export { assertFinite, valuesOf } from '../valuation/figures.js';
