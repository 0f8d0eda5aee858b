// The book in bands. Each band has inner scenarios of its own, so that their noise averages out over the book.
import { randomStream } from '#numerics';
import { accountValue, outgoOf, totalByScenario, type Policy } from '#policy';
import { POLICY_BLOCK, surrenders, valueTile, type ProjectionBasis } from '#projection';
import { shockedAssumptionsOf } from '../assumptions/basis.js';
import { projectionBasisOf } from '../book/basis.js';
import { decodePolicies } from '../codec/policy-chunk.js';
import { chunksHolding, type ChunkRange } from '../common/inputs.js';
import { span } from '../common/wording.js';
import { rangesOf } from '../parts/shard.js';
import { byProduct, contractsOf } from '../products/basis.js';
import { shockedContract } from '../products/shocks.js';
import type { RiskBasis } from './basis.js';
import type { Period, Today } from './period.js';
import { withSharedLives } from './shared-lives.js';
import { splicedScenarios } from './splice.js';

/** It bounds a shard's memory. Random numbers follow the bands, so no setting may change it. */
const MOST_BLOCKS = 32;
/** With fewer, making the scenarios and starting the kernel cost more than the projections. */
const LEAST_SAMPLE = 64;
/** Fewer would save little, and show their own noise poorly. */
const LEAST_SCENARIOS = 8;

export interface Band {
  readonly place: number;
  readonly label: string;
  readonly policies: number;
  /** The number of samples that it is dealt into for the fitting points. */
  readonly samples: number;
  readonly read: ChunkRange;
}

/** As nearly equal as whole blocks allow. */
export function bandsOf({ portfolio, proxy }: RiskBasis): Band[] {
  const blocks = Math.ceil(portfolio.policies / POLICY_BLOCK);
  const ranges = rangesOf(
    portfolio.policies,
    POLICY_BLOCK * Math.ceil(blocks / Math.ceil(blocks / MOST_BLOCKS)),
  );
  const sample = Math.max(Math.min(proxy.policies, LEAST_SAMPLE), proxy.policies / ranges.length);
  return ranges.map(([first, policies], place) => ({
    place,
    label: `policies ${span(first, policies)}`,
    policies,
    samples: Math.max(1, Math.round(policies / sample)),
    read: chunksHolding(portfolio.reading, POLICY_BLOCK, first, policies),
  }));
}

/** One band's part of the scenarios, in whole pairs and enough of them to show their spread. */
export const scenariosOfBand = (all: number, bands: number): number =>
  2 * Math.ceil(Math.max(4, Math.min(all, LEAST_SCENARIOS), all / bands) / 2);

/** The sample that each of the first `points` of a round of fitting points takes from the band. */
export function samplesTaken(
  { scenarios }: RiskBasis,
  { place, samples }: Band,
  round: string,
  points: number,
): number[] {
  const stream = randomStream(scenarios.seed, `samples for ${round}`, place);
  return Array.from({ length: points }, () => Math.floor(stream.uniform() * samples));
}

export class LoadedBand {
  readonly policies: readonly Policy[];
  readonly projection: ProjectionBasis;
  private readonly contracts: ReturnType<typeof contractsOf>;
  /** By policy: what a surrender today pays beyond the account, or null if it cannot surrender. */
  private readonly surrenderCosts = new Map<Policy, number | null>();

  constructor(
    private readonly today: Today,
    private readonly band: Band,
    chunks: readonly Uint8Array[],
  ) {
    this.policies = chunks.flatMap(decodePolicies);
    if (this.policies.length !== band.policies)
      throw new Error(
        `the shard needs ${band.policies} policies, but its chunks hold ${this.policies.length}`,
      );
    this.contracts = contractsOf(today.basis);
    const projection = projectionBasisOf(today.basis, this.contracts);
    this.projection = { ...projection, market: { ...projection.market, curve: today.curve } };
  }

  /** The places of each sample's policies. They are dealt out by product and size, so that the samples are alike. */
  samples(): number[][] {
    const { policies } = this;
    const sizes = policies.map((policy) => policy.count * accountValue(policy));
    const kinds = policies.map(({ product = 0, livingType }) => `${product} ${livingType}`);
    const order = [...policies.keys()].sort((a, b) =>
      kinds[a] === kinds[b] ? sizes[a] - sizes[b] || a - b : kinds[a] < kinds[b] ? -1 : 1,
    );
    const samples = Array.from({ length: this.band.samples }, (): number[] => []);
    order.forEach((place, rank) => samples[rank % samples.length].push(place));
    return samples;
  }

  /** In each inner scenario: today's value of claims and expenses less fees, through the period and after it. */
  outgo(period: Period, purpose: string, scenarioCount: number, policies = this.policies): Float64Array {
    const { assumptions: shock, massLapse } = period.move;
    const { projection } = this;
    const { assumptions } = this.today.basis;
    const shocked: ProjectionBasis = {
      market: projection.market,
      assumptionsFor: withSharedLives(assumptions, shockedAssumptionsOf(assumptions, projection, shock)),
      contractFor: byProduct(this.contracts.map((contract) => shockedContract(contract, undefined, shock))),
    };
    const { staying, paid } = this.lapsed(policies, massLapse);
    const scenarios = splicedScenarios(period, `${purpose} in band ${this.band.place}`);
    const tile = { policies: staying, scenarios, firstScenario: 0, scenarioCount, drawSize: 2 };
    return totalByScenario(valueTile(tile, shocked).byScenario, outgoOf).map((outgo) => outgo + paid);
  }

  /** A mass lapse comes at the start of the period. */
  private lapsed(policies: readonly Policy[], share: number): { staying: readonly Policy[]; paid: number } {
    if (share === 0) return { staying: policies, paid: 0 };
    const surrenderOf = surrenders(this.projection);
    let paid = 0;
    const staying = policies.map((policy) => {
      let cost = this.surrenderCosts.get(policy);
      if (cost === undefined) {
        const surrender = surrenderOf(policy);
        this.surrenderCosts.set(policy, (cost = surrender ? surrender.value - surrender.account : null));
      }
      if (cost === null) return policy;
      paid += share * policy.count * cost;
      return { ...policy, remaining: 1 - share };
    });
    return { staying, paid };
  }
}
