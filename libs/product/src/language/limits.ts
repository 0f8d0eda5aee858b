/** Bounds on a product, far above real use, which keep the work that one can ask of a shared server small. */
export const PRODUCT_LIMITS = {
  characters: 200_000,
  /** Of brackets in a formula, of `if` blocks, and of the file's own lists and maps. */
  nesting: 32,
  /** Names, numbers and signs in one formula, and in all of them with `surrender_value` written out. */
  formulaLength: 1000,
  totalLength: 20_000,
  steps: 500,
  state: 64,
  flows: 64,
  columns: 128,
  words: 256,
  parameters: 256,
  tables: 64,
  tableKeys: 4,
  /** In all of a product's tables together, with every combination of keys filled in. */
  tableValues: 200_000,
  /** Each multiplies a policy's cohorts by the years of its term. */
  elections: 2,
  tests: 64,
} as const;
