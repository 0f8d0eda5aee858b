// What a price request shares with a run, so that its inputs and totals mean the same.
export { checkLives } from '../assumptions/check-mortality.js';
export { resolveAssumptions } from '../assumptions/resolve.js';
export { checkLevels, unreadAssumptions } from '../book/product-check.js';
export { parameterValue } from '../products/shocks.js';
export { madeUpFigures, requireParameters } from '../products/resolve.js';
export { shippedProductName } from '../schemas/products-spec.js';
export { Findings } from '../common/findings.js';
export { assumptionsSpec, type AssumptionsSpec } from '../schemas/assumptions-spec.js';
export { yearlyRate } from '../schemas/fields.js';
export { assertFinite, namedFlowsOf, valuesOf } from '../values/figures.js';
