import { InputError } from '#errors';
import { POLICY_BLOCK, SCENARIO_BLOCK } from '#projection';
import type { BookBasis } from '../book/basis.js';
import { chunksHolding } from '../common/inputs.js';
import { formatCount, span } from '../common/wording.js';
import { rangesOf, type Shard } from '../parts/shard.js';
import { scenarioReads } from '../scenarios/basis.js';
import { allKept } from '../scenarios/recent-scenarios.js';

/** A tile. Policies and scenarios are counted from 0. */
export interface TileTask {
  readonly firstPolicy: number;
  readonly policyCount: number;
  readonly firstScenario: number;
  readonly scenarioCount: number;
}

// Work is in policy-scenario-months. A second is about 900 million on the native kernel, and 300 on the portable one.
const LARGEST_WORK = 2400e6;
/** Where cutting costs nothing, shorter shards leave threads idle for less time at the end of a run. */
const LARGEST_BAND_WORK = 1200e6;
const SMALLEST_WORK = 35e6;
const LEAST_SHARDS = 8;
/** To make or load one index's level in one month of one scenario. */
const SCENARIO_VALUE_WORK = 50;
/** To set a policy up, in scenarios. */
const POLICY_SETUP_SCENARIOS = 32;

// These bound a tile's memory and the size of its partial.
const MOST_POLICIES = 32 * POLICY_BLOCK;
const MOST_GROUP_TOTALS = 1 << 20;

const MOST_SHARDS_ASKED_FOR = 100_000;

/** The least power-of-two number of blocks that holds `count` items: only such tiles are branches of the sums. */
function roundUp(count: number, block: number): number {
  let size = block;
  while (size < count) size *= 2;
  return size;
}

export const workOfOneScenario = ({ portfolio, scenarios, market }: BookBasis): number =>
  SCENARIO_VALUE_WORK *
  ('reading' in scenarios
    ? scenarios.valuesPerScenario
    : market.indices.length * portfolio.longestTermMonths);

/** `variantCost` is the cost, in plain valuations, of variants, which share the tile's scenarios. */
export function workOf(
  basis: BookBasis,
  policyCount: number,
  scenarioCount: number,
  passes = 1,
  variantCost = 0,
): number {
  const { portfolio } = basis;
  const policyMonths =
    ((portfolio.cohortMonths ?? portfolio.policyMonths) * policyCount) / portfolio.policies;
  const projection = policyMonths * (scenarioCount + POLICY_SETUP_SCENARIOS);
  return Math.ceil((passes + variantCost) * projection + passes * workOfOneScenario(basis) * scenarioCount);
}

function tileSize(
  basis: BookBasis,
  passes: number,
  variantCost = 0,
): { policies: number; scenarios: number } {
  const [allPolicies, allScenarios] = [basis.portfolio.policies, basis.scenarios.count];
  const asked = basis.shards ?? {};
  let policies = roundUp(asked.policies ?? Math.min(allPolicies, MOST_POLICIES), POLICY_BLOCK);
  // A draw is never split between tiles.
  const fewestScenarios = Math.max(SCENARIO_BLOCK, basis.scenarios.drawSize);
  let scenarios = roundUp(asked.scenarios ?? allScenarios, fewestScenarios);
  const share = workOf(basis, allPolicies, allScenarios, passes, variantCost) / LEAST_SHARDS;
  const target = Math.max(SMALLEST_WORK, share);
  const tooSlow = (most = LARGEST_WORK): boolean =>
    workOf(basis, Math.min(policies, allPolicies), Math.min(scenarios, allScenarios), passes, variantCost) >
    Math.min(target, most);
  const tooWide = (): boolean =>
    (basis.grouping?.groups.length ?? 0) * scenarios * passes > MOST_GROUP_TOTALS;

  // Variants share the scenarios, but each sets its policies up, so with many of them it is policies that are cut first.
  while (
    !asked.policies &&
    variantCost > 0 &&
    policies * (1 + variantCost) > 32 * POLICY_BLOCK &&
    policies > POLICY_BLOCK &&
    tooSlow()
  )
    policies /= 2;
  // Where a thread can keep every scenario, narrow bands cost little, and set each policy up less often.
  while (!asked.policies && allKept(basis) && policies > 8 * POLICY_BLOCK && tooSlow(LARGEST_BAND_WORK))
    policies /= 2;
  // Otherwise a tile makes its scenarios anew, so they are cut first; it sets its policies up anew, so not too fine.
  while (
    !asked.scenarios &&
    scenarios > Math.max(4 * SCENARIO_BLOCK, fewestScenarios) &&
    (tooSlow() || tooWide())
  )
    scenarios /= 2;
  while (!asked.policies && policies > 8 * POLICY_BLOCK && tooSlow()) policies /= 2;
  while (!asked.scenarios && scenarios > fewestScenarios && tooSlow()) scenarios /= 2;
  while (!asked.policies && policies > POLICY_BLOCK && tooSlow()) policies /= 2;
  return { policies, scenarios };
}

export function checkShardCount(basis: BookBasis): void {
  const size = tileSize(basis, 1);
  const count =
    Math.ceil(basis.portfolio.policies / size.policies) * Math.ceil(basis.scenarios.count / size.scenarios);
  if (basis.shards && count > MOST_SHARDS_ASKED_FOR) {
    const cause = `would make ${formatCount(count)} shards, but the most is ${formatCount(MOST_SHARDS_ASKED_FOR)}`;
    throw new InputError({ path: 'shards', cause });
  }
}

/** All the scenarios of one band of policies come before the next band, so `combine` holds one band at a time. */
export function planTiles(basis: BookBasis, passes: number, variantCost = 0): Shard<TileTask>[] {
  const { portfolio, scenarios } = basis;
  const size = tileSize(basis, passes, variantCost);
  return rangesOf(portfolio.policies, size.policies).flatMap(([firstPolicy, policyCount]) =>
    rangesOf(scenarios.count, size.scenarios).map(([firstScenario, scenarioCount]) => ({
      label: `policies ${span(firstPolicy, policyCount)} × scenarios ${span(firstScenario, scenarioCount)}`,
      work: workOf(basis, policyCount, scenarioCount, passes, variantCost),
      task: { firstPolicy, policyCount, firstScenario, scenarioCount },
      reads: [
        chunksHolding(portfolio.reading, POLICY_BLOCK, firstPolicy, policyCount),
        ...scenarioReads(basis, firstScenario, scenarioCount),
      ],
    })),
  );
}

export const endsBand = ({ scenarios }: BookBasis, task: TileTask): boolean =>
  task.firstScenario + task.scenarioCount === scenarios.count;
