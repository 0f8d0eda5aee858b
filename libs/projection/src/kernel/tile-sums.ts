// The arrays of a tile's result, and which of them takes each of the kernel's figures.
import { CASH_FLOWS, type FigureSums, type Tile, type TileSums, type VariantSums } from '../tile.js';
import { longestTerm } from './loaded-book.js';

/** Where a figure's sums go. The kernel does not keep those that are absent or empty. */
export type Destination = Partial<FigureSums>;

const YEAR_ROWS = [...CASH_FLOWS, 'inForce'] as const;
const VARIANT_SQUARES = ['squares', 'changeSquares', 'outgoChangeSquares'] as const;

const arrays = <Name extends string>(names: readonly Name[], length: number): Record<Name, Float64Array> =>
  Object.fromEntries(names.map((name) => [name, new Float64Array(length)])) as Record<Name, Float64Array>;

export function emptySums(tile: Tile, indexCount: number): TileSums {
  const { policies, scenarioCount, greeks, variants } = tile;
  const grouped = (): Float64Array => new Float64Array((tile.groups?.count ?? 0) * scenarioCount);
  const figures = (length: number): FigureSums[] =>
    Array.from({ length }, () => ({
      ...arrays(['byPolicy', 'squares'], policies.length),
      byScenario: new Float64Array(scenarioCount),
      byGroup: grouped(),
    }));
  return {
    byPolicy: arrays([...CASH_FLOWS, 'squares'], policies.length),
    byScenario: arrays(CASH_FLOWS, scenarioCount),
    byGroup: grouped(),
    ...(greeks && {
      greeks: {
        delta: figures(indexCount),
        gamma: figures(greeks.gamma ? indexCount : 0),
        vega: figures(indexCount),
        rho: figures(greeks.tenors.length),
      },
    }),
    ...(tile.yearly && { byYear: arrays(YEAR_ROWS, Math.ceil(longestTerm(policies) / 12) * scenarioCount) }),
    ...(variants && {
      variants: variants.map(({ byPolicy = true }) => ({
        byPolicy: arrays([...CASH_FLOWS, ...VARIANT_SQUARES], byPolicy ? policies.length : 0),
        byScenario: arrays(CASH_FLOWS, scenarioCount),
        byGroup: grouped(),
        outgoByGroup: grouped(),
      })),
    }),
  };
}

/** In the order of `Figure`, up to `Net`. */
const cashFlows = ({ byPolicy, byScenario, byGroup }: TileSums): Destination[] => [
  ...CASH_FLOWS.map((flow) => ({ byPolicy: byPolicy[flow], byScenario: byScenario[flow] })),
  { squares: byPolicy.squares, byGroup },
];

export function baseDestinations(sums: TileSums): Destination[] {
  const { delta = [], vega = [], rho = [], gamma = [] } = sums.greeks ?? {};
  return [...cashFlows(sums), ...delta, ...vega, ...rho, ...gamma];
}

export const variantDestinations = (sums: VariantSums): Destination[] => [
  ...cashFlows(sums),
  { byGroup: sums.outgoByGroup },
  { squares: sums.byPolicy.changeSquares },
  { squares: sums.byPolicy.outgoChangeSquares },
];

/** Cuts an array laid out as `byGroup` or `byYear` into its rows of one sum a scenario. */
export const rowsOf = (sums: Float64Array, scenarioCount: number): Float64Array[] =>
  Array.from({ length: sums.length / scenarioCount }, (_, i) =>
    sums.subarray(i * scenarioCount, (i + 1) * scenarioCount),
  );

/** Year by year, in the order of `YearRow`. */
export function yearRows({ byYear }: TileSums, scenarioCount: number): Float64Array[] {
  if (!byYear) return [];
  const columns = YEAR_ROWS.map((name) => rowsOf(byYear[name], scenarioCount));
  return columns[0].flatMap((_, year) => columns.map((rows) => rows[year]));
}
