import type { Matrix, Seed } from '#numerics';
import type { RatesModel } from '../hull-white.js';
import type { Curve } from '../market.js';
import type { IndexModel } from './index-model.js';
import type { Sampling } from './sampling.js';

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
  readonly measure?: 'risk-neutral' | 'real-world';
}
