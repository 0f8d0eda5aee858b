import { InputError } from '#errors';
import { POLICY_BLOCK, SCENARIO_BLOCK } from '#projection';
import type { Shard } from '../run-kind.js';
import { formatCount } from '../wording.js';
import { chunksHolding, type ValuationBasis } from './basis.js';

/** A tile. Policies and scenarios are counted from 0. */
export interface ValuationTask {
  readonly firstPolicy: number;
  readonly policyCount: number;
  readonly firstScenario: number;
  readonly scenarioCount: number;
}

// Work is in policy-scenario-months, of which the kernel does about 300 million a second.
const LARGEST_WORK = 600e6;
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

function workOf(
  { portfolio, scenarios, market }: ValuationBasis,
  policyCount: number,
  scenarioCount: number,
): number {
  const policyMonths = (portfolio.policyMonths * policyCount) / portfolio.policies;
  const values =
    'reading' in scenarios
      ? scenarios.valuesPerScenario
      : market.indices.length * portfolio.longestTermMonths;
  return Math.ceil(
    policyMonths * (scenarioCount + POLICY_SETUP_SCENARIOS) + SCENARIO_VALUE_WORK * values * scenarioCount,
  );
}

function tileSize(basis: ValuationBasis): { policies: number; scenarios: number } {
  const [allPolicies, allScenarios] = [basis.portfolio.policies, basis.scenarios.count];
  const asked = basis.shards ?? {};
  let policies = roundUp(asked.policies ?? Math.min(allPolicies, MOST_POLICIES), POLICY_BLOCK);
  let scenarios = roundUp(asked.scenarios ?? allScenarios, SCENARIO_BLOCK);
  const share = workOf(basis, allPolicies, allScenarios) / LEAST_SHARDS;
  const target = Math.min(LARGEST_WORK, Math.max(SMALLEST_WORK, share));
  const tooSlow = (): boolean =>
    workOf(basis, Math.min(policies, allPolicies), Math.min(scenarios, allScenarios)) > target;
  const tooWide = (): boolean => (basis.grouping?.groups.length ?? 0) * scenarios > MOST_GROUP_TOTALS;

  // Every tile makes its scenarios anew, so they are cut first; every tile sets its policies up anew, so not too fine.
  while (!asked.scenarios && scenarios > 4 * SCENARIO_BLOCK && (tooSlow() || tooWide())) scenarios /= 2;
  while (!asked.policies && policies > 8 * POLICY_BLOCK && tooSlow()) policies /= 2;
  while (!asked.scenarios && scenarios > SCENARIO_BLOCK && tooSlow()) scenarios /= 2;
  while (!asked.policies && policies > POLICY_BLOCK && tooSlow()) policies /= 2;
  return { policies, scenarios };
}

export function checkShardCount(basis: ValuationBasis): void {
  const size = tileSize(basis);
  const count =
    Math.ceil(basis.portfolio.policies / size.policies) * Math.ceil(basis.scenarios.count / size.scenarios);
  if (basis.shards && count > MOST_SHARDS_ASKED_FOR) {
    const cause = `would make ${formatCount(count)} shards, but the most is ${formatCount(MOST_SHARDS_ASKED_FOR)}`;
    throw new InputError({ path: 'shards', cause });
  }
}

const span = (first: number, count: number): string =>
  `${formatCount(first + 1)}–${formatCount(first + count)}`;

/** All the scenarios of one band of policies come before the next band, so `combine` holds one band at a time. */
export function plan(basis: ValuationBasis): Shard<ValuationTask>[] {
  const { portfolio, scenarios } = basis;
  const size = tileSize(basis);
  const shards: Shard<ValuationTask>[] = [];
  for (let firstPolicy = 0; firstPolicy < portfolio.policies; firstPolicy += size.policies) {
    const policyCount = Math.min(size.policies, portfolio.policies - firstPolicy);
    for (let firstScenario = 0; firstScenario < scenarios.count; firstScenario += size.scenarios) {
      const scenarioCount = Math.min(size.scenarios, scenarios.count - firstScenario);
      const reads = [chunksHolding(portfolio.reading, POLICY_BLOCK, firstPolicy, policyCount)];
      if ('reading' in scenarios)
        reads.push(chunksHolding(scenarios.reading, SCENARIO_BLOCK, firstScenario, scenarioCount));
      shards.push({
        label: `policies ${span(firstPolicy, policyCount)} × scenarios ${span(firstScenario, scenarioCount)}`,
        work: workOf(basis, policyCount, scenarioCount),
        task: { firstPolicy, policyCount, firstScenario, scenarioCount },
        reads,
      });
    }
  }
  return shards;
}
