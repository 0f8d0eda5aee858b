import { accountValue } from '#policy';
import { CASH_FLOWS, valueTile, type TileSums, type Variant } from '#projection';
import type { BookBasis } from '../book/basis.js';
import { decodeFrame, encodeFrame, type Frame } from '../codec/frame.js';
import { computeEvidence } from '../evidence/evidence.js';
import { assignGroups } from '../portfolio/groups.js';
import { scenariosOf } from '../scenarios/basis.js';
import { loadTile, type LoadedTile } from '../tiles/load.js';
import { endsBand, type TileTask } from '../tiles/plan.js';
import { furtherPasses, type ValuationBasis } from './basis.js';
import { greekNames, pickGreeks } from './greeks.js';
import type { ValuationTask } from './plan.js';

export const YEARLY_FIGURES = [...CASH_FLOWS, 'inForce'] as const;

/**
 * A tile's sums, each array holding its figures in turn.
 * - `byPolicy`: the cash flows and the squares, then each Greek and its squares.
 * - `byScenario`: the cash flows, the Greeks, each further pass's cash flows, then each year's figures (base, then real world).
 * - `byGroup`: each group's guarantee value, then each group's value of each Greek.
 *
 * What describes the policies (`ids`, `count`, `accountValue`, `group`) comes only with their last tile, and a file's
 * scenario `names` only with the first band of policies.
 */
export type ValuationPartial = Frame<
  { readonly ids: readonly string[]; readonly names?: readonly string[] },
  'byPolicy' | 'byScenario' | 'byGroup' | 'count' | 'accountValue' | 'group'
>;

export const decodePartial = (bytes: Uint8Array): ValuationPartial => decodeFrame(bytes);

export const projectionYears = ({ portfolio }: BookBasis): number =>
  Math.ceil(portfolio.longestTermMonths / 12);

export function compute(
  basis: ValuationBasis,
  task: ValuationTask,
  data: readonly (readonly Uint8Array[])[],
): Uint8Array {
  if ('evidence' in task) return computeEvidence(basis, task, data[0] ?? []);
  return valueLoadedTile(basis, task, loadTile(basis, task, data)).partial;
}

/** `variants` ride along in the base's pass, for a kind that reads them from `sums`. */
export function valueLoadedTile(
  basis: ValuationBasis,
  task: TileTask,
  { tile, policies, projection, names }: LoadedTile,
  variants?: readonly Variant[],
): { partial: Uint8Array; sums: TileSums } {
  const { firstScenario, scenarioCount } = task;
  const { grouping } = basis;
  const groups = grouping && { count: grouping.groups.length, of: assignGroups(grouping, policies) };
  const yearly = basis.cashFlows !== undefined;
  const sums = valueTile({ ...tile, groups, greeks: basis.greeks, yearly, variants }, projection);
  const greeks = pickGreeks(greekNames(basis), sums.greeks);
  const further = furtherPasses(basis).map((scenarios) => {
    const other = scenariosOf({ ...basis, scenarios }, projection.market, firstScenario, []);
    return valueTile(
      { ...tile, scenarios: other.source, yearly: yearly && scenarios.measure === 'real-world' },
      projection,
    );
  });

  // The tile's own longest term may be shorter than the book's.
  const years = ({ byYear }: TileSums): Float64Array[] =>
    byYear
      ? YEARLY_FIGURES.map((figure) => concatenate([byYear[figure]], projectionYears(basis) * scenarioCount))
      : [];
  const flows = ({ byScenario }: TileSums): Float64Array[] => CASH_FLOWS.map((flow) => byScenario[flow]);
  const described = endsBand(basis, task) ? policies : [];
  const header: ValuationPartial['header'] = {
    ids: described.map(({ id }) => id),
    names: task.firstPolicy === 0 ? names : undefined,
  };
  const partial = encodeFrame(header, {
    byPolicy: concatenate([
      ...CASH_FLOWS.map((flow) => sums.byPolicy[flow]),
      sums.byPolicy.squares,
      ...greeks.flatMap(({ byPolicy, squares }) => [byPolicy, squares]),
    ]),
    byScenario: concatenate([
      ...flows(sums),
      ...greeks.map(({ byScenario }) => byScenario),
      ...further.flatMap(flows),
      ...[sums, ...further].flatMap(years),
    ]),
    byGroup: concatenate([sums, ...greeks].map(({ byGroup }) => byGroup)),
    count: described.map(({ count }) => count),
    accountValue: described.map((policy) => policy.count * accountValue(policy)),
    group: groups?.of.slice(0, described.length) ?? [],
  } satisfies Record<keyof ValuationPartial['arrays'], ArrayLike<number>>);
  return { partial, sums };
}

export function concatenate(
  parts: readonly Float64Array[],
  length = parts.reduce((sum, part) => sum + part.length, 0),
): Float64Array {
  const whole = new Float64Array(length);
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
