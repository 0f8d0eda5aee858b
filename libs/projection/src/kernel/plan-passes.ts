import type { Curve } from '#market';
import type { Tile, TileSums } from '../tile.js';
import { encodeGreeks } from './encode-greeks.js';
import { asWhole, type Heap } from './heap.js';
import { Pass } from './layout.js';
import type { LoadedBook } from './loaded-book.js';
import type { LoadedStrip } from './loaded-strip.js';
import { marketsOf } from './markets.js';
import { type PassFields, TilePass } from './tile-pass.js';
import { baseDestinations, variantDestinations, yearRows } from './tile-sums.js';

export interface LoadedTile {
  readonly heap: Heap;
  readonly book: LoadedBook;
  readonly strip: LoadedStrip;
}

/** The passes that fill `sums`: the base's first, since the others start from it, then one a shocked market. */
export function planPasses(
  { heap, book, strip }: LoadedTile,
  tile: Tile,
  curve: Curve,
  sums: TileSums,
): TilePass[] {
  const { greeks, variants = [] } = tile;
  const variantSums = sums.variants ?? [];
  const shared: PassFields = {
    [Pass.Policies]: book.records,
    [Pass.Growth]: strip.growth,
    [Pass.FundSize]: strip.tableBytes,
    [Pass.Bonds]: strip.bonds.directory,
    [Pass.FixedCurve]: Number(strip.bonds.fixed),
  };

  return marketsOf(book, curve, variants).map((market, position) => {
    const shifted = market.curveShift && strip.addCurve(market.curveShift);
    const assumptions = market.variants.map((i) => book.assumptions.get(variants[i].assumptionsFor) ?? 0);
    const fields: PassFields = {
      ...shared,
      [Pass.FundFactors]: heap.append(market.fundFactors),
      [Pass.CurveShift]: shifted?.shift,
      [Pass.Deflators]: shifted?.deflators,
      [Pass.Variants]: heap.append(assumptions.map(asWhole)),
      [Pass.VariantCount]: assumptions.length,
    };
    const figures = market.variants.flatMap((i) => variantDestinations(variantSums[i]));
    if (position > 0) return new TilePass(heap, tile, fields, figures, []);

    if (greeks) fields[Pass.Greeks] = encodeGreeks(heap, greeks, book, strip.exposures);
    const years = yearRows(sums, tile.scenarioCount);
    return new TilePass(heap, tile, fields, [...baseDestinations(sums), ...figures], years);
  });
}
