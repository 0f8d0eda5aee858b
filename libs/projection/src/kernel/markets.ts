// Shocks to the market, as tables that the kernel reads.
import { InputError } from '#errors';
import type { Curve } from '#market';
import { exp } from '#numerics';
import type { Variant } from '../tile.js';
import type { LoadedBook } from './loaded-book.js';

export interface ShockedMarket {
  /** One a fund of the book. */
  readonly fundFactors: readonly number[];
  /** By month: the base's discount factor over this market's. Absent where the two curves agree. */
  readonly curveShift?: Float64Array;
  /** The positions, in the tile's list, of the variants that live in it. */
  readonly variants: number[];
}

/** 1 + Σ weight × (factor − 1), which is exactly 1 for a fund whose indices stay. */
export function fundFactors({ funds }: LoadedBook, indexFactors?: readonly number[]): number[] {
  if (!indexFactors) return funds.map(() => 1);
  if (indexFactors.length !== funds[0].length) {
    throw new RangeError(`a shock has ${indexFactors.length} factors for ${funds[0].length} indices`);
  }
  return funds.map((weights) => {
    const factor = weights.reduce((sum, weight, index) => sum + weight * (indexFactors[index] - 1), 1);
    if (factor > 0 && factor < Infinity) return factor;
    throw new InputError(
      `a shock must leave every fund worth more than nothing, but multiplies one by ${factor}`,
    );
  });
}

function curveShift({ lastPayment }: LoadedBook, base: Curve, shocked: Curve): Float64Array | undefined {
  const shift = Float64Array.from({ length: lastPayment + 1 }, (_, month) =>
    exp(base.logDiscount(month / 12) - shocked.logDiscount(month / 12)),
  );
  return shift.every((factor) => factor === 1) ? undefined : shift;
}

/** The base's market, and then each other one that the variants have. */
export function marketsOf(book: LoadedBook, base: Curve, variants: readonly Variant[]): ShockedMarket[] {
  const shifts = new Map<Curve, Float64Array | undefined>([[base, undefined]]);
  const byShift = new Map<Float64Array | undefined, Map<string, ShockedMarket>>();
  function marketOf({ curve = base, indexFactors }: Variant): ShockedMarket {
    if (!shifts.has(curve)) shifts.set(curve, curveShift(book, base, curve));
    const shift = shifts.get(curve);
    const markets = byShift.get(shift) ?? new Map<string, ShockedMarket>();
    const factors = fundFactors(book, indexFactors);
    const market = markets.get(factors.join()) ?? { fundFactors: factors, curveShift: shift, variants: [] };
    byShift.set(shift, markets.set(factors.join(), market));
    return market;
  }

  marketOf({});
  variants.forEach((variant, i) => marketOf(variant).variants.push(i));
  return [...byShift.values()].flatMap((markets) => [...markets.values()]);
}
