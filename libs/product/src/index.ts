export * from './book-product.js';
export { type Adjoint, adjointOf } from './compiler/adjoint.js';
export { MONTH_TYPES, type MonthType } from './compiler/calendar.js';
export { type Arithmetic, expOf, logOf, NUMBERS, powOf } from './compiler/elementary.js';
export {
  evaluate,
  type Graph,
  inOrder,
  type Input,
  Level,
  type MonthInput,
  type Node,
  type ScenarioInput,
} from './compiler/graph.js';
export type { PolicyInput } from './compiler/inputs.js';
export type { Shape, Updates } from './compiler/shape.js';
export { type PolicyReader, policyValue, shapeOf } from './compiler/specialiser.js';
export type { Happening } from './compiler/standpoint.js';
export { added } from './compiler/sums.js';
export { BUILT_IN_KEYS, type TableKeys } from './language/given-tables.js';
export { FUND_FEES, FUND_RETURN, LEFT_IN_ACCOUNTS, withLeakageFlows } from './language/leakage.js';
export { PRODUCT_LIMITS } from './language/limits.js';
export type { Election, Flow, Product, ProductColumn } from './language/product.js';
export { type ProductSource, readProduct, tableFilesOf, tableNamesOf } from './language/read-product.js';
export { type Parameter, productSchema, type ProductTest } from './language/schema.js';
export { shockGapsOf } from './language/shock-gaps.js';
export { columnsByUse, deathExitsOf } from './language/uses.js';
export { faultAt, partsOf, type Place, type Verb } from './language/syntax.js';
export { checkTableOrder, type TableHeaders } from './language/table-order.js';
export { boundsFault, entriesOf, type TableEntries } from './language/tables.js';
export { type Assumption, FUNCTIONS, KEYWORDS, NAMES, OVERHEADS } from './language/vocabulary.js';
export * from './shipped.js';
