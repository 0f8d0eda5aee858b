import type { Matrix, Seed } from '#numerics';
import { z } from 'zod';
import type { RatesModel } from '../hull-white.js';
import type { Curve } from '../market.js';
import type { IndexModel } from './index-model.js';
import type { Sampling } from './sampling.js';

export const scenarioMeasureSchema = z
  .enum(['risk-neutral', 'real-world'])
  .describe('Under `real-world`, each index grows at its `expectedReturn`');

export const expectedReturnSchema = z
  .number()
  .min(-1)
  .max(1)
  .describe('The real-world μ in E[S_t] = S_0·e^(μt), yearly');

export interface SimulatedIndex {
  readonly name: string;
  readonly model: IndexModel;
  /** μ in E[S_t] = S_0·e^(μt). Read only under the real-world measure. */
  readonly expectedReturn?: number;
}

export interface Simulation extends Sampling {
  readonly seed: Seed;
  readonly curve: Curve;
  readonly indices: readonly SimulatedIndex[];
  /** In the order of `indices`. */
  readonly correlation?: Matrix;
  readonly rates?: RatesModel;
  /** Risk-neutral unless given. */
  readonly measure?: z.infer<typeof scenarioMeasureSchema>;
}
