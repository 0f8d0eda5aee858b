import { PairwiseSum } from '#numerics';
import { accountValue, mapFlows, type Policy } from '#policy';
import {
  POLICY_BLOCK,
  valueTile,
  type ProjectionBasis,
  type TileSums,
  type Variant,
  type VariantSums,
} from '#projection';
import { shockedAssumptionsOf } from '../assumptions/basis.js';
import { keyOf } from '../common/records.js';
import { scenariosOf } from '../scenarios/basis.js';
import type { LoadedTile } from '../tiles/load.js';
import type { TileTask } from '../tiles/plan.js';
import type { Case, ShockBasis } from './basis.js';
import { tileKey } from './batches.js';
import { scenariosUnder, ShockedMarket } from './shocked-market.js';

/** The kernel shares work between variants that give it the same objects. */
function variantMaker(basis: ShockBasis, projection: ProjectionBasis) {
  const curves = new Map<string, Variant['curve']>();
  const assumptions = new Map<string, Variant['assumptionsFor']>();
  return (shock: Case, market: ShockedMarket): Variant => {
    const [curveKey, assumptionKey] = [keyOf(shock.curve), keyOf(shock.assumptions)];
    if (shock.curve && !curves.has(curveKey)) curves.set(curveKey, market.curve);
    if (shock.assumptions && !assumptions.has(assumptionKey))
      assumptions.set(assumptionKey, shockedAssumptionsOf(basis.assumptions, projection, shock.assumptions));
    return {
      indexFactors: market.indexFactors(),
      curve: curves.get(curveKey),
      assumptionsFor: assumptions.get(assumptionKey),
      byPolicy: shock.byPolicy ?? false,
    };
  };
}

const afterMassLapse = (policies: readonly Policy[], share = 0): readonly Policy[] =>
  share === 0
    ? policies
    : policies.map((policy) =>
        accountValue(policy) > 0 ? { ...policy, count: policy.count * (1 - share) } : policy,
      );

/** What each policy's surrender floor costs in a mass lapse, after its account has moved. */
function paidOnMassLapse({ policies, projection }: LoadedTile, share = 0, factors: readonly number[] = []) {
  return Float64Array.from(policies, (policy) => {
    if (share === 0 || accountValue(policy) === 0) return 0;
    let account = 0;
    for (const { fund, value } of policy.holdings)
      account += value * projection.market.fund(fund).weights.reduce((sum, w, i) => sum + w * factors[i], 0);
    return share * policy.count * Math.max(policy.surrenderFloor - account, 0);
  });
}

function sumByBlocks(values: Float64Array): number {
  const sum = new PairwiseSum();
  for (let first = 0; first < values.length; first += POLICY_BLOCK)
    sum.add(Float64Array.of(values.subarray(first, first + POLICY_BLOCK).reduce((a, b) => a + b, 0)));
  return sum.total()[0];
}

export type BatchPartial = ReturnType<typeof valueBatch>['partial'];

/**
 * Values a tile under each case. `valueWithBase` makes the base's pass, with the variants that can share it.
 * Every list, in the partial and beside it, follows the order of the cases.
 */
export function valueBatch(
  basis: ShockBasis,
  cases: readonly Case[],
  task: TileTask,
  loaded: LoadedTile,
  valueWithBase = (variants: Variant[]): TileSums =>
    valueTile({ ...loaded.tile, variants }, loaded.projection),
) {
  const { tile, projection, policies } = loaded;
  const markets = cases.map((shock) => new ShockedMarket(basis, shock));
  const makeVariant = variantMaker(basis, projection);
  const variants = cases.map((shock, i) => makeVariant(shock, markets[i]));
  const keys = cases.map(tileKey);
  const sums: VariantSums[] = [];
  function valueCases(key: string, value: (variants: Variant[]) => TileSums): TileSums {
    const places = [...cases.keys()].filter((i) => keys[i] === key);
    const result = value(places.map((i) => variants[i]));
    result.variants?.forEach((variant, i) => (sums[places[i]] = variant));
    return result;
  }

  const base = valueCases(tileKey({}), valueWithBase);
  for (const key of new Set(keys.filter((key) => key !== tileKey({})))) {
    const shock = cases[keys.indexOf(key)];
    const scenarios = scenariosUnder(basis, shock);
    const source =
      scenarios === basis.scenarios
        ? tile.scenarios
        : scenariosOf({ ...basis, scenarios }, projection.market, task.firstScenario, []).source;
    const staying = afterMassLapse(policies, shock.massLapse);
    valueCases(key, (variants) =>
      valueTile({ ...tile, policies: staying, scenarios: source, variants }, projection),
    );
  }

  const paid = cases.map(({ massLapse }, i) => paidOnMassLapse(loaded, massLapse, variants[i].indexFactors));
  const flowsOf = ({ byScenario }: TileSums | VariantSums) => mapFlows((flow) => byScenario[flow]);
  const partial = {
    byScenario: { base: flowsOf(base), cases: sums.map(flowsOf) },
    /** What each case's mass lapse pays beyond the accounts. Only with the first scenarios. */
    surrenders: task.firstScenario === 0 ? Float64Array.from(paid, sumByBlocks) : undefined,
    /** Only in the batch's first tile. */
    markets:
      task.firstPolicy === 0 && task.firstScenario === 0
        ? markets.map((market) => ({ indexFactors: market.indexFactors(), hedges: market.hedgeValues() }))
        : undefined,
  };
  return { partial, sums, paid };
}
