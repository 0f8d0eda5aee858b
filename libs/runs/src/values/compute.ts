import { accountValue, mapFlows, type CashFlow } from '#policy';
import { unbounded, valueTile, type TileSums, type Variant } from '#projection';
import { mapValues } from '../common/records.js';
import { assignGroups } from '../portfolio/groups.js';
import { byProduct, flowNamesOf, hasBoundary } from '../products/basis.js';
import { scenariosOf, type SimulatedBasis } from '../scenarios/basis.js';
import type { LoadedTile } from '../tiles/load.js';
import { endsBand, type TileTask } from '../tiles/plan.js';
import { furtherPasses, projectionYears, type ValuationBasis } from './basis.js';
import { greekNames, pickGreeks } from './greeks.js';

export type ValuesPartial = ReturnType<typeof valueBase>['partial'];

/** The cash flows, with the policies in force at the year's end. */
export type YearSeries = Record<CashFlow | 'inForce', Float64Array>;

/**
 * Values a tile on the base, and on each further pass. `variants` share the base's pass, and are left in `sums`.
 *
 * An array put anywhere in `byPolicy` or `byScenario` comes out of the join at the same place, summed over the tiles.
 */
export function valueBase(
  basis: ValuationBasis,
  task: TileTask,
  { tile, policies, projection, contracts, names }: LoadedTile,
  variants?: readonly Variant[],
) {
  const { firstScenario, scenarioCount } = task;
  const { grouping } = basis;
  const groups = grouping && { count: grouping.groups.length, of: assignGroups(grouping, policies) };
  const yearly = basis.cashFlows !== undefined;
  const sums = valueTile(
    { ...tile, flows: flowNamesOf(basis), groups, greeks: basis.greeks, yearly, variants },
    projection,
  );
  const greeks = pickGreeks(greekNames(basis), sums.greeks);

  // Zeros past the end, since the tile's own longest term may be shorter than the book's.
  const row = (rows: Float64Array, place: number): Float64Array =>
    place * scenarioCount < rows.length
      ? rows.subarray(place * scenarioCount, (place + 1) * scenarioCount)
      : new Float64Array(scenarioCount);
  const passOf = ({ byScenario, byYear }: TileSums) => ({
    flows: mapFlows((flow) => byScenario[flow]),
    years:
      byYear &&
      Array.from({ length: projectionYears(basis) }, (_, year): YearSeries => ({
        ...mapFlows((flow) => row(byYear[flow], year)),
        inForce: row(byYear.inForce, year),
      })),
  });
  const passUnder = (scenarios: SimulatedBasis, yearly: boolean) => {
    const { source } = scenariosOf({ ...basis, scenarios }, projection.market, firstScenario, []);
    return passOf(valueTile({ ...tile, scenarios: source, yearly }, projection));
  };
  const { models, realWorld } = furtherPasses(basis);

  const partial = {
    /** Summed over the scenarios. Each `squares` is of the total in a draw. */
    byPolicy: {
      flows: mapFlows((flow) => sums.byPolicy[flow]),
      squares: sums.byPolicy.squares,
      greeks: mapValues(greeks, ({ byPolicy, squares }) => ({ sums: byPolicy, squares })),
    },
    /** Summed over the policies. */
    byScenario: {
      base: passOf(sums),
      /** In the order of `flowNamesOf`. */
      namedFlows: sums.byFlow ?? [],
      greeks: mapValues(greeks, ({ byScenario }) => byScenario),
      models: models.map((scenarios) => passUnder(scenarios, false)),
      realWorld: realWorld && passUnder(realWorld, yearly),
      unbounded: hasBoundary(basis)
        ? passOf(valueTile(tile, { ...projection, contractFor: byProduct(contracts.map(unbounded)) }))
        : undefined,
      groups: (grouping?.groups ?? []).map((_, group) => ({
        guaranteeValue: row(sums.byGroup, group),
        greeks: mapValues(greeks, ({ byGroup }) => row(byGroup, group)),
      })),
    },
    /** Only in a band's last tile. */
    policies: endsBand(basis, task)
      ? {
          ids: policies.map(({ id }) => id),
          count: Float64Array.from(policies, ({ count }) => count),
          accountValue: Float64Array.from(policies, (policy) => policy.count * accountValue(policy)),
          group: groups?.of,
        }
      : undefined,
    /** A file's, only in the first band. */
    scenarioNames: task.firstPolicy === 0 ? names : undefined,
  };
  return { partial, sums };
}
