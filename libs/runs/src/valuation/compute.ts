import { accountValue } from '#policy';
import { CASH_FLOWS, valueTile } from '#projection';
import { decodeFrame, encodeFrame, type Frame } from '../codec/frame.js';
import { decodePolicies } from '../codec/policy-chunk.js';
import { projectionBasisOf, scenariosOf, type ValuationBasis } from './basis.js';
import { assignGroups } from './groups.js';
import type { ValuationTask } from './plan.js';

/**
 * A tile's sums. `byPolicy` is each cash flow in turn and then the squares; `byScenario` each cash flow in turn.
 * What describes the policies (`ids`, `count`, `accountValue`, `group`) comes only with their last tile, and a file's
 * scenario `names` only with the first band of policies.
 */
export type ValuationPartial = Frame<
  { readonly ids: readonly string[]; readonly names?: readonly string[] },
  'byPolicy' | 'byScenario' | 'byGroup' | 'count' | 'accountValue' | 'group'
>;

export const decodePartial = (bytes: Uint8Array): ValuationPartial => decodeFrame(bytes);

export const endsBand = ({ scenarios }: ValuationBasis, task: ValuationTask): boolean =>
  task.firstScenario + task.scenarioCount === scenarios.count;

export function compute(
  basis: ValuationBasis,
  task: ValuationTask,
  [policyChunks, scenarioChunks = []]: readonly (readonly Uint8Array[])[],
): Uint8Array {
  const { firstScenario, scenarioCount } = task;
  const policies = policyChunks.flatMap(decodePolicies);
  if (policies.length !== task.policyCount) {
    throw new Error(`the shard needs ${task.policyCount} policies, but its chunks hold ${policies.length}`);
  }
  const projection = projectionBasisOf(basis);
  const { source, names } = scenariosOf(basis, projection.market, firstScenario, scenarioChunks);
  const { grouping } = basis;
  const groups = grouping && { count: grouping.groups.length, of: assignGroups(grouping, policies) };
  const sums = valueTile({ policies, scenarios: source, firstScenario, scenarioCount, groups }, projection);

  const described = endsBand(basis, task) ? policies : [];
  const header: ValuationPartial['header'] = {
    ids: described.map(({ id }) => id),
    names: task.firstPolicy === 0 ? names : undefined,
  };
  return encodeFrame(header, {
    byPolicy: concatenate([...CASH_FLOWS.map((flow) => sums.byPolicy[flow]), sums.byPolicy.squares]),
    byScenario: concatenate(CASH_FLOWS.map((flow) => sums.byScenario[flow])),
    byGroup: sums.byGroup,
    count: described.map(({ count }) => count),
    accountValue: described.map((policy) => policy.count * accountValue(policy)),
    group: groups?.of.slice(0, described.length) ?? [],
  } satisfies Record<keyof ValuationPartial['arrays'], ArrayLike<number>>);
}

function concatenate(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.length * parts[0].length);
  parts.forEach((part, i) => whole.set(part, i * part.length));
  return whole;
}
