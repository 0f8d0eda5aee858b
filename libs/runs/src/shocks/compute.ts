import { PairwiseSum } from '#numerics';
import { accountValue, type Policy } from '#policy';
import {
  CASH_FLOWS,
  POLICY_BLOCK,
  valueTile,
  type ProjectionBasis,
  type TileSums,
  type Variant,
  type VariantSums,
} from '#projection';
import { shockedAssumptionsOf } from '../assumptions/basis.js';
import { decodeFrame, encodeFrame, type Frame } from '../codec/frame.js';
import { scenariosOf } from '../scenarios/basis.js';
import { loadTile, type LoadedTile } from '../tiles/load.js';
import { endsBand } from '../tiles/plan.js';
import { compute as computeValuation, concatenate, valueLoadedTile } from '../values/compute.js';
import type { Case, ShockBasis } from './basis.js';
import { keyOf, tileKey, type BatchTask, type CaseTask } from './batches.js';
import { scenariosUnder, ShockedMarket } from './shocked-market.js';

/** What a kind needs to know of each policy besides its values. */
export type Describe = (policy: Policy) => { readonly product: string; readonly facts: readonly number[] };

/**
 * - `byScenario`: the base's cash flows, then each case's.
 * - `byPolicy`, in the valuation's tiles: each case's cash flows, and the squares of its change in outgo.
 * - `surrenders`: for each case, what a mass lapse pays beyond the accounts. Only with the first scenarios.
 * - `paidByPolicy` is the same by policy, and comes with `facts` and `products` in a band's last tile.
 * - `markets`, in a batch's first tile: each case's index factors and hedge values.
 */
export type CasePartial = Frame<
  {
    readonly markets?: readonly { indexFactors: number[]; hedges: number[] }[];
    readonly products: readonly string[];
  },
  'byScenario' | 'byPolicy' | 'surrenders' | 'paidByPolicy' | 'facts'
>;

/** The length of the cases' frame, that frame, then the valuation's. */
function pack(cases: Uint8Array, valuation: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(4 + cases.length + valuation.length);
  new DataView(bytes.buffer).setUint32(0, cases.length, true);
  bytes.set(cases, 4);
  bytes.set(valuation, 4 + cases.length);
  return bytes;
}

export function unpack(bytes: Uint8Array): { cases: CasePartial; valuation: Uint8Array } {
  const end = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  return { cases: decodeFrame(bytes.subarray(4, end)), valuation: bytes.subarray(end) };
}

/** The kernel shares work between variants that give it the same objects. */
function variantMaker(basis: ShockBasis, projection: ProjectionBasis, byPolicy: boolean) {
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
      byPolicy,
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

const policyFigures = ({ byPolicy }: VariantSums): Float64Array[] => [
  ...CASH_FLOWS.map((flow) => byPolicy[flow]),
  byPolicy.outgoChangeSquares,
];

function computeBatch(
  basis: ShockBasis,
  cases: readonly Case[],
  task: BatchTask,
  loaded: LoadedTile,
  describe?: Describe,
): Uint8Array {
  const { tile, projection, policies } = loaded;
  const markets = cases.map((shock) => new ShockedMarket(basis, shock));
  const makeVariant = variantMaker(basis, projection, task.withValuation);
  const variants = cases.map((shock, i) => makeVariant(shock, markets[i]));
  const keys = cases.map(tileKey);
  const sums: VariantSums[] = [];
  function valueCases(key: string, value: (variants: Variant[]) => TileSums): TileSums {
    const places = [...cases.keys()].filter((i) => keys[i] === key);
    const result = value(places.map((i) => variants[i]));
    result.variants?.forEach((variant, i) => (sums[places[i]] = variant));
    return result;
  }

  let valuation: Uint8Array = new Uint8Array();
  const base = valueCases(tileKey({}), (riders) => {
    if (!task.withValuation) return valueTile({ ...tile, variants: riders }, projection);
    const valued = valueLoadedTile(basis, task, loaded, riders);
    valuation = valued.partial;
    return valued.sums;
  });
  for (const key of new Set(keys.filter((key) => key !== tileKey({})))) {
    const shock = cases[keys.indexOf(key)];
    const scenarios = scenariosUnder(basis, shock);
    const source =
      scenarios === basis.scenarios
        ? tile.scenarios
        : scenariosOf({ ...basis, scenarios }, projection.market, task.firstScenario, []).source;
    const staying = afterMassLapse(policies, shock.massLapse);
    valueCases(key, (riders) =>
      valueTile({ ...tile, policies: staying, scenarios: source, variants: riders }, projection),
    );
  }

  const paid = cases.map(({ massLapse }, i) => paidOnMassLapse(loaded, massLapse, variants[i].indexFactors));
  const closes = task.withValuation && endsBand(basis, task);
  const described = closes && describe ? policies.map(describe) : [];
  const opens = task.firstPolicy === 0 && task.firstScenario === 0;
  const header: CasePartial['header'] = {
    markets: opens
      ? markets.map((market) => ({ indexFactors: market.indexFactors(), hedges: market.hedgeValues() }))
      : undefined,
    products: described.map(({ product }) => product),
  };
  const frame = encodeFrame(header, {
    byScenario: concatenate(
      [base, ...sums].flatMap((each) => CASH_FLOWS.map((flow) => each.byScenario[flow])),
    ),
    byPolicy: task.withValuation ? concatenate(sums.flatMap(policyFigures)) : [],
    surrenders: task.firstScenario === 0 ? paid.map(sumByBlocks) : [],
    paidByPolicy: closes ? concatenate(paid) : [],
    facts: described.flatMap(({ facts }) => facts),
  } satisfies Record<keyof CasePartial['arrays'], ArrayLike<number>>);
  return pack(frame, valuation);
}

export function computeCases(
  basis: ShockBasis,
  cases: readonly Case[],
  task: CaseTask,
  data: readonly (readonly Uint8Array[])[],
  describe?: Describe,
): Uint8Array {
  if (!('cases' in task)) return computeValuation(basis, task, data);
  const batch = task.cases.map((place) => cases[place]);
  return computeBatch(basis, batch, task, loadTile(basis, task, data), describe);
}
