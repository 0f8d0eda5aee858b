import { inputs } from '../book/references.js';
import { withFindings } from '../common/findings.js';
import type { RunKind } from '../run-kind.js';
import { historyInputs } from './backtest.js';
import type { HedgingBasis, HedgingTask } from './basis.js';
import { combine } from './combine.js';
import { compute } from './compute.js';
import { plan } from './plan.js';
import { resolve } from './resolve.js';
import { hedgingSchema, type HedgingSpec } from './schema.js';

/** Several strategies for hedging a book, compared on the same real-world paths. */
export const hedging = {
  name: 'hedging',
  schema: hedgingSchema,
  inputs: (spec) => [...inputs(spec), ...historyInputs(spec)],
  resolve: withFindings(resolve),
  plan,
  compute,
  combine,
} satisfies RunKind<HedgingSpec, HedgingBasis, HedgingTask>;

export type { HedgingSpec };
export type { HedgingFigures, StrategyFigures } from './figures.js';
