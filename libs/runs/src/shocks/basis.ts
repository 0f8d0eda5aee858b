import type { Exposure, Hedge, Shock, Treaty } from '#capital';
import type { Dynamics } from '../market/basis.js';
import type { ParameterFactors } from '../products/shocks.js';
import type { StoredBasis } from '../scenarios/basis.js';
import type { ValuationBasis } from '../values/basis.js';
import type { ScalableShock, ShockSpec } from './schema.js';

/** One revaluation of the book. */
export interface Case extends Shock {
  /** In the place of the base's models, before any shock to volatility. */
  readonly models?: Dynamics['models'];
  readonly parameters?: ParameterFactors;
  /** The liabilities are valued with no volatility adjustment. */
  readonly basicCurve?: boolean;
  /** Every holder makes this election now; or no more premiums come, and nothing else changes. */
  readonly contracts?: { readonly electedNow: string } | 'no-premiums';
  /** A vendor's scenarios, which hold the shock to the curve and to volatility. */
  readonly scenarios?: StoredBasis;
  /** Whether its change is kept for each policy. Such cases share the base's tiles. */
  readonly byPolicy?: boolean;
  /** Whether its outcome keeps its value in each scenario. */
  readonly keepsSeries?: boolean;
}

export interface Stress {
  readonly name: string;
  /** As it was asked for, less the name of any file. */
  readonly shock: Omit<ShockSpec, 'curve' | 'scenarios'> & { curve?: 'other'; scenarios?: 'other' };
  readonly case: Case;
}

/** A reverse stress test, part of the way through. `scale` is a share of the full shock. */
export interface Search {
  readonly name: string;
  readonly loss: number;
  readonly shock: ScalableShock;
  readonly tried: readonly { readonly scale: number; readonly loss: number }[];
}

/** A book with what is held against it. */
export interface ShockBasis extends ValuationBasis {
  /** In the order of the indices. `held` is the money that the policies have in each. */
  readonly exposures: readonly (Exposure & { readonly held: number })[];
  /** The hedges, and then the other assets. */
  readonly hedges: readonly (Hedge & { readonly isAsset?: true })[];
  readonly reinsurance?: readonly Treaty[];
}

export interface StressBasis extends ShockBasis {
  readonly stresses: readonly Stress[];
  readonly searches: readonly Search[];
}
