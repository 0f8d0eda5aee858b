// The book at each later year, for the risk margin: rolled along its paths, and valued there under each life shock.
import { addShock, cededOutgo, noShock, type Rules, type ShockMeasure } from '#capital';
import { curveFrom, forwardCurve } from '#market';
import { accountValue, mapFlows, outgoOf, type CashFlows, type Policy } from '#policy';
import {
  POLICY_BLOCK,
  rollYearly,
  valueTile,
  type ProjectionBasis,
  type TileSums,
  type VariantSums,
} from '#projection';
import { rollAssumptions } from '../../assumptions/roll.js';
import { projectionBasisOf } from '../../book/basis.js';
import { decodePolicies } from '../../codec/policy-chunk.js';
import { chunksHolding } from '../../common/inputs.js';
import { span } from '../../common/wording.js';
import { basicCurveOf } from '../../market/basis.js';
import type { Part, ShardData } from '../../parts/part.js';
import { rangesOf } from '../../parts/shard.js';
import { contractsOf } from '../../products/basis.js';
import type { PolicyLoss } from '../../shocks/by-policy.js';
import { variantMaker, withContracts } from '../../shocks/compute.js';
import { meanTermYears, ShockedMarket } from '../../shocks/shocked-market.js';
import { projectionYears } from '../../values/basis.js';
import type { CapitalBasis } from '../basis.js';
import type { CapitalCases } from '../cases.js';
import { lifeDescriber } from '../describe.js';
import { isGuaranteed, LifeLosses } from '../life-losses.js';
import { BANDS, INNER_SCENARIOS, ReplicateScenarios, replicateReads } from './paths.js';
import { drawCount, luckOf, PATHS, REPLICATES, samplerOf } from './sample.js';

/** One replicate's weighted sums in one year, in that year's money. */
export interface SampledYear {
  readonly replicate: number;
  readonly year: number;
  readonly bands: readonly (readonly ShockMeasure[])[];
  readonly accountValue: number;
  /** The best estimate of the policies with guarantees. */
  readonly guaranteed: number;
  readonly flows: CashFlows;
}

interface RunOffTask {
  readonly replicates: readonly number[];
  readonly firstPolicy: number;
  readonly policyCount: number;
}

/** A row at a later date, standing for `weight` of its kind. */
interface Follower {
  readonly policy: Policy;
  readonly path: number;
  readonly weight: number;
}

// Work is in policy-scenario-months.
const MONTH_OF_ROLLING = 2000;
const SHOCKED_VALUATIONS = 4;
const [SMALL_SHARD, LARGE_SHARD] = [150e6, 1500e6];
const MOST_POLICIES = 256 * POLICY_BLOCK;

/** The revaluations of one year's followers, which stand on the forward curve with no volatility adjustment. */
function valueYear(
  later: CapitalBasis,
  rules: Rules,
  cases: CapitalCases,
  {
    followers,
    scenarios,
    year,
    projection,
  }: {
    followers: readonly Follower[];
    scenarios: ReplicateScenarios;
    year: number;
    projection: ProjectionBasis;
  },
): Omit<SampledYear, 'replicate'> {
  const treaties = later.reinsurance ?? [];
  const loaded = { projection, contracts: fixedContracts(later) };
  const tile = { ...scenarios.on(projection.market.curve), policies: followers.map(({ policy }) => policy) };
  const unavoidable = later.entity.unavoidableMarketShare
    ? cases.market.filter(({ key }) => !key.startsWith('interest.') && !key.endsWith('.volatility'))
    : [];
  const makeVariant = variantMaker(later, loaded);
  const variants = [...cases.life.shocks, ...unavoidable].map((each) =>
    makeVariant(each.case, new ShockedMarket(later, each.case)),
  );
  const sums = valueTile({ ...tile, variants }, projection);
  const elected = cases.life.elections.map(({ contracts }) =>
    valueTile(tile, withContracts(loaded, contracts)),
  );

  const describe = lifeDescriber(later, projection);
  const keys = cases.life.shocks.map(({ key }) => key);
  const bandOf = scenarios.bandsAt(12 * year);
  const bands = Array.from({ length: BANDS }, () => ({
    life: new LifeLosses(rules, keys, treaties, year),
    market: unavoidable.map(({ key }) => noShock(key)),
  }));
  const totals = { accountValue: 0, guaranteed: 0, flows: mapFlows(() => 0) };
  followers.forEach(({ policy, path, weight }, i) => {
    const flowsIn = ({ byPolicy }: TileSums | VariantSums): CashFlows =>
      mapFlows((flow) => byPolicy[flow][i] / tile.scenarioCount);
    const flows = flowsIn(sums);
    function lossIn(shocked: TileSums | VariantSums): PolicyLoss {
      const after = flowsIn(shocked);
      const change = mapFlows((flow) => after[flow] - flows[flow]);
      return { loss: outgoOf(change), flows: change, standardError: 0 };
    }
    const losses = (sums.variants ?? []).map(lossIn);
    const [description, account] = [
      describe(policy),
      policy.count * (policy.remaining ?? 1) * accountValue(policy),
    ];
    const band = bands[bandOf[path]];
    const shocks = losses.slice(0, keys.length);
    band.life.add(
      { description, accountValue: account, flows, standardError: 0, shocks, elections: elected.map(lossIn) },
      weight,
    );
    band.market = band.market.map((sum, k) => {
      const { loss, flows: change } = losses[keys.length + k];
      return addShock(
        sum,
        { ...noShock(sum.key), liabilityChange: loss, loss: loss - cededOutgo(treaties, change) },
        weight,
      );
    });
    totals.accountValue += weight * account;
    if (isGuaranteed({ description, flows, accountValue: account }))
      totals.guaranteed += weight * (account + outgoOf(flows));
    totals.flows = mapFlows((flow) => totals.flows[flow] + weight * flows[flow]);
  });
  return { year, ...totals, bands: bands.map(({ life, market }) => [...life.measures(), ...market]) };
}

/** The reference undertaking takes over today's contracts, so their boundaries do not move on. */
const fixedContracts = (basis: CapitalBasis) =>
  contractsOf(basis).map((contract) =>
    contract.boundary ? { ...contract, boundary: { ...contract.boundary, isFixed: true } } : contract,
  );

function followReplicate(
  basis: CapitalBasis,
  rules: Rules,
  cases: CapitalCases,
  { replicate, policies, data }: { replicate: number; policies: readonly Policy[]; data: ShardData },
): SampledYear[] {
  const curve = curveFrom(basicCurveOf(basis.market));
  function yearsOn(year: number) {
    const later = { ...basis, assumptions: rollAssumptions(basis.assumptions, 12 * year) };
    const projection = projectionBasisOf(later, fixedContracts(basis));
    return {
      later,
      projection: { ...projection, market: { ...projection.market, curve: forwardCurve(curve, year) } },
    };
  }
  const scenarios = new ReplicateScenarios(basis, curve, replicate, data);
  const [drawsOf, today] = [samplerOf(basis), yearsOn(0).projection];
  const byYear = Array.from({ length: projectionYears(basis) - 1 }, (): Follower[] => []);
  for (const policy of policies)
    for (const { path, luck, weight, ...draw } of drawsOf(luckOf(policy.id), wholeAccount(policy))) {
      if (draw.replicate !== replicate) continue;
      rollYearly(policy, today, scenarios.outer, path % scenarios.outer.count, luck).forEach((cohorts, i) => {
        for (const rolled of cohorts) {
          // Those who have left still bear their overheads.
          const remaining = rolled.inForce / rolled.weight;
          byYear[i].push({ policy: { ...rolled.policy, remaining }, path, weight: weight * rolled.weight });
        }
      });
    }
  return byYear.flatMap((followers, i) => {
    if (followers.length === 0) return [];
    const { later, projection } = yearsOn(i + 1);
    return {
      replicate,
      ...valueYear(later, rules, cases, { followers, scenarios, year: i + 1, projection }),
    };
  });
}

const wholeAccount = (policy: Policy): number => policy.count * accountValue(policy);

export function runOffPart(
  basis: CapitalBasis,
  rules: Rules,
  cases: CapitalCases,
): Part<RunOffTask, SampledYear[], SampledYear[]> {
  const { portfolio } = basis;
  return {
    plan() {
      if (projectionYears(basis) < 2) return [];
      const years = meanTermYears(basis);
      const cohorts = (portfolio.cohortMonths ?? portfolio.policyMonths) / portfolio.policyMonths;
      const ofDraw =
        12 *
        years *
        (MONTH_OF_ROLLING + (cohorts * SHOCKED_VALUATIONS * (INNER_SCENARIOS + PATHS) * years) / 2);
      const ofPolicy = (drawCount(basis) * ofDraw) / REPLICATES / portfolio.policies;
      const blocks = Math.max(1, Math.floor(Math.min(MOST_POLICIES, LARGE_SHARD / ofPolicy) / POLICY_BLOCK));
      const together = Math.max(1, Math.floor(SMALL_SHARD / (ofPolicy * portfolio.policies)));
      return rangesOf(portfolio.policies, blocks * POLICY_BLOCK).flatMap(([firstPolicy, policyCount]) =>
        rangesOf(REPLICATES, together).map(([first, count]) => {
          const replicates = Array.from({ length: count }, (_, i) => first + i);
          return {
            label: `risk margin: policies ${span(firstPolicy, policyCount)} × replicates ${span(first, count)}`,
            work: Math.ceil(ofPolicy * policyCount * count),
            task: { replicates, firstPolicy, policyCount },
            reads: [
              chunksHolding(portfolio.reading, POLICY_BLOCK, firstPolicy, policyCount),
              ...replicates.flatMap((replicate) => replicateReads(basis, replicate)),
            ],
          };
        }),
      );
    },
    compute({ replicates }, [chunks, ...data]) {
      const drawsOf = samplerOf(basis);
      const policies = chunks.flatMap((chunk) =>
        decodePolicies(chunk).filter((policy) => drawsOf(luckOf(policy.id), wholeAccount(policy)).length > 0),
      );
      const each = data.length / replicates.length;
      return replicates.flatMap((replicate, i) =>
        followReplicate(basis, rules, cases, {
          replicate,
          policies,
          data: data.slice(i * each, (i + 1) * each),
        }),
      );
    },
    join() {
      const years: SampledYear[] = [];
      return { add: (_task, partial) => void years.push(...partial), finish: () => years };
    },
  };
}
