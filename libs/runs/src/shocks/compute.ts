import { mapFlows } from '#policy';
import {
  valueTile,
  type Contract,
  type ProjectionBasis,
  type TileSums,
  type Variant,
  type VariantSums,
} from '#projection';
import { shockedAssumptionsOf } from '../assumptions/basis.js';
import { keyOf } from '../common/records.js';
import { byProduct, discontinuancesOf } from '../products/basis.js';
import { shockedContract } from '../products/shocks.js';
import { scenariosOf } from '../scenarios/basis.js';
import type { LoadedTile } from '../tiles/load.js';
import type { TileTask } from '../tiles/plan.js';
import type { Case, ShockBasis } from './basis.js';
import { tileKey } from './batches.js';
import { MassLapse, totalsOf } from './mass-lapse.js';
import { scenariosUnder, ShockedMarket } from './shocked-market.js';
import type { VendorChunks } from './vendor-sets.js';

/** The kernel shares work between variants that give it the same objects. */
export function variantMaker(
  basis: ShockBasis,
  { projection, contracts }: Pick<LoadedTile, 'projection' | 'contracts'>,
) {
  const shockedContracts = new Map<string, Variant['contractFor']>();
  const curves = new Map<string, Variant['curve']>();
  const assumptions = new Map<string, Variant['assumptionsFor']>();
  return (shock: Case, market: ShockedMarket): Variant => {
    const [curveKey, assumptionKey] = [keyOf([shock.curve, shock.basicCurve]), keyOf(shock.assumptions)];
    if ((shock.curve ?? shock.basicCurve) && !curves.has(curveKey))
      curves.set(curveKey, market.liabilityCurve);
    if (shock.assumptions && !assumptions.has(assumptionKey))
      assumptions.set(assumptionKey, shockedAssumptionsOf(basis.assumptions, projection, shock.assumptions));
    const shocked = contracts.map((contract) =>
      shockedContract(contract, shock.parameters, shock.assumptions),
    );
    const contractKey = keyOf([shock.parameters, shock.assumptions]);
    if (shocked.some((contract, i) => contract !== contracts[i]) && !shockedContracts.has(contractKey))
      shockedContracts.set(contractKey, byProduct(shocked));
    return {
      contractFor: shockedContracts.get(contractKey),
      indexFactors: market.indexFactors(),
      curve: shock.scenarios ? undefined : curves.get(curveKey),
      assumptionsFor: assumptions.get(assumptionKey),
      byPolicy: shock.byPolicy ?? false,
    };
  };
}

/** Where a case changes what the holders do, the basis with their new contracts. */
export function withContracts(
  { projection, contracts }: Pick<LoadedTile, 'projection' | 'contracts'>,
  change: Case['contracts'],
): ProjectionBasis {
  if (!change) return projection;
  const changed = contracts.map((contract): Contract => {
    if (change !== 'no-premiums')
      return discontinuancesOf(contract).includes(change.electedNow) ? { ...contract, ...change } : contract;
    return contract.boundary?.leavesOut === 'all'
      ? contract
      : { ...contract, boundary: { leavesOut: 'premiums', months: 0 } };
  });
  return { ...projection, contractFor: byProduct(changed) };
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
  loaded: LoadedTile & { readonly chunksOf?: VendorChunks },
  valueWithBase = (variants: Variant[]): TileSums =>
    valueTile({ ...loaded.tile, variants }, loaded.projection),
) {
  const { tile, projection } = loaded;
  const massLapse = new MassLapse(loaded);
  const markets = cases.map((shock) => new ShockedMarket(basis, shock));
  const makeVariant = variantMaker(basis, loaded);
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
        : scenariosOf(
            { ...basis, scenarios },
            projection.market,
            task.firstScenario,
            loaded.chunksOf?.(shock) ?? [],
          ).source;
    const staying = massLapse.staying(shock.massLapse);
    // A vendor's scenarios are already on the shocked curve.
    const market = shock.scenarios
      ? { ...projection.market, curve: markets[keys.indexOf(key)].liabilityCurve }
      : projection.market;
    const changed = { ...withContracts(loaded, shock.contracts), market };
    valueCases(key, (variants) =>
      valueTile({ ...tile, policies: staying, scenarios: source, variants }, changed),
    );
  }

  const paid = cases.map((shock, i) => massLapse.paid(shock.massLapse, variants[i]));
  const flowsOf = ({ byScenario }: TileSums | VariantSums) => mapFlows((flow) => byScenario[flow]);
  const partial = {
    byScenario: { base: flowsOf(base), cases: sums.map(flowsOf) },
    /** What each case's mass lapse adds to each flow. Only with the first scenarios. */
    surrenders: task.firstScenario === 0 ? totalsOf(paid) : undefined,
    /** Only in the batch's first tile. */
    markets:
      task.firstPolicy === 0 && task.firstScenario === 0
        ? markets.map((market) => ({ indexFactors: market.indexFactors(), hedges: market.hedgeValues() }))
        : undefined,
  };
  return { partial, sums, paid };
}
