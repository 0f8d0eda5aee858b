import { type CurveShift, curveShift, fundFactor, NO_SHIFT } from '../../market-moves.js';
import type { CurveSeries } from './curves.js';
import type { FundTables, VolatilityBump } from './tables.js';
import type { Workspace } from './workspace.js';

interface Move {
  readonly indexFactors?: readonly number[];
  readonly shift?: CurveShift;
  readonly bump?: VolatilityBump;
}

export interface LoadedFund {
  readonly tables: FundTables;
  /** By which the market moves it at once, and the address of that. */
  readonly factor: number;
  readonly factorAt: number;
  /** Whether its growth differs from the base's other than through the curve. */
  readonly isBumped: boolean;
}

/** The base's market or a shocked one, in the kernel's memory. */
export class LoadedMarket {
  readonly curve: CurveSeries;
  private readonly funds = new Map<string | null, LoadedFund>();

  constructor(
    private readonly space: Workspace,
    private readonly move: Move = {},
  ) {
    this.curve = space.curves.seriesOf(move.shift ?? NO_SHIFT);
  }

  fund(name: string | null): LoadedFund {
    let fund = this.funds.get(name);
    if (!fund) {
      const { basis, tables, heap } = this.space;
      const { weights } = basis.market.fund(name);
      const factor = fundFactor(weights, this.move.indexFactors);
      const own = tables.fund(weights, this.move.bump);
      fund = { tables: own, factor, factorAt: heap.append([factor]), isBumped: own !== tables.fund(weights) };
      this.funds.set(name, fund);
    }
    return fund;
  }
}

/** The base's market, and then each other one that the variants have, each with the positions of its variants. */
export function marketsOf(space: Workspace): { market: LoadedMarket; variants: number[] }[] {
  const base = space.basis.market.curve;
  const byCurve = new Map([
    [base, { shift: NO_SHIFT, markets: new Map<string, { market: LoadedMarket; variants: number[] }>() }],
  ]);
  byCurve.get(base)?.markets.set('', { market: new LoadedMarket(space), variants: [] });
  space.tile.variants?.forEach(({ curve = base, indexFactors }, i) => {
    const { shift, markets } = byCurve.get(curve) ?? {
      shift: curveShift(base, curve),
      markets: new Map<string, never>(),
    };
    const key = indexFactors?.join() ?? '';
    const entry = markets.get(key) ?? {
      market: new LoadedMarket(space, { indexFactors, shift }),
      variants: [],
    };
    entry.variants.push(i);
    byCurve.set(curve, { shift, markets: new Map(markets).set(key, entry) });
  });
  return [...byCurve.values()].flatMap(({ markets }) => [...markets.values()]);
}
