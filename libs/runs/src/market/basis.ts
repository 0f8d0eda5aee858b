import {
  createMarket,
  curveFrom,
  type CurveDefinition,
  type FundDefinition,
  type Market,
  type Simulation,
} from '#market';
import type { AssetClass } from '../schemas/market-spec.js';

export interface MarketBasis {
  /** That of the liabilities. */
  readonly curve: CurveDefinition;
  /** Only where `curve` has a volatility adjustment: the curve without it. */
  readonly basicCurve?: CurveDefinition;
  /** A list, because the first index and the correlation matrix depend on the order. */
  readonly indices: readonly { readonly name: string; readonly class: AssetClass }[];
  readonly funds: Readonly<Record<string, FundDefinition>>;
}

/** How the market moves. Lists follow the order of the indices. */
export interface Dynamics extends Pick<Simulation, 'correlation' | 'rates' | 'measure'> {
  readonly models: readonly Simulation['indices'][number]['model'][];
  readonly expectedReturns?: readonly (number | null)[];
}

export const marketOf = ({ curve, indices, funds }: MarketBasis): Market =>
  createMarket({ curve: curveFrom(curve), indices: indices.map(({ name }) => name), funds });

/** The curve of assets, of the prescribed shocks and of the risk margin. */
export const basicCurveOf = ({ curve, basicCurve }: MarketBasis): CurveDefinition => basicCurve ?? curve;
