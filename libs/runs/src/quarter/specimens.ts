// The yields and option prices that APN 110 asks a South African insurer to disclose for its scenarios.
import type { Curve, ScenarioSet } from '#market';
import { exp, expm1, log, pow, RunningMoments } from '#numerics';
import { impliedVolatility } from '#pricing';
import { SCENARIO_BLOCK } from '#projection';
import { decodeFrame, encodeFrame } from '../codec/frame.js';
import { formatCount } from '../common/wording.js';
import { marketOf } from '../market/basis.js';
import { exactPut } from '../market/exact-put.js';
import { scenarioReads, scenariosOf } from '../scenarios/basis.js';
import { workOfOneScenario } from '../tiles/plan.js';
import type { Shard } from '../tiles/shard.js';
import type { QuarterBasis } from './basis.js';

export interface SpecimenTask {
  readonly specimens: true;
  readonly firstScenario: number;
  readonly scenarioCount: number;
}

export interface SpecimenPut {
  underlying: string;
  years: number;
  strikeRule: string;
  /** Both are shares of today's level or, for the interest rate, of the notional. */
  strike: number;
  price: number;
  standardError: number;
  /** Of the simulated price; only for the equity index. */
  impliedVolatility: number | null;
  exactPrice: number | null;
}

export interface Specimens {
  dividendYield: number;
  /** Annually compounded zero-coupon yields. */
  yields: { years: number; curve: number; simulated: number; standardError: number }[];
  puts: SpecimenPut[];
}

const YIELD_YEARS = [1, 2, 3, 4, 5, 10, 15, 20, 25, 30, 35, 40];
const GUARANTEED_GROWTH = 1.04;
const EQUITY_SHARE = 0.6;
const RATE_TERM = 5;
/** Fixed, so that no figure depends on the run's shards. It is a multiple of every draw. */
const SCENARIOS_A_SHARD = 4096;

interface Contract extends Pick<SpecimenPut, 'underlying' | 'years' | 'strikeRule' | 'strike'> {
  /** The place of the index, for a put on equity alone. */
  readonly index?: number;
  /** The underlying at expiry, in the scenario that starts at `start` of the set's arrays. */
  level(set: ScenarioSet, start: number): number;
}

/** A file's scenarios are only known to reach the book's longest term. */
const horizonOf = ({ scenarios, portfolio }: QuarterBasis): number =>
  'reading' in scenarios ? Math.min(40, Math.floor(portfolio.longestTermMonths / 12)) : 40;

const yieldYearsOf = (basis: QuarterBasis): number[] =>
  YIELD_YEARS.filter((years) => years <= horizonOf(basis));

const growth = ({ levels }: ScenarioSet, index: number, from: number, to: number): number =>
  levels[index][to] / levels[index][from];

function equityContracts({ specimens, market }: QuarterBasis, curve: Curve): Contract[] {
  const { equity, bonds, dividendYield } = specimens;
  if (equity === undefined) return [];
  const { name } = market.indices[equity];
  const rolledUp = (years: number) => ({
    strikeRule: `1.04^${years} × spot`,
    strike: pow(GUARANTEED_GROWTH, years),
  });
  const puts = [1, 5, 20].flatMap((years) =>
    [
      { strikeRule: 'spot', strike: 1 },
      years === 1 ? { strikeRule: '0.8 × spot', strike: 0.8 } : rolledUp(years),
      { strikeRule: 'forward', strike: exp(-dividendYield * years) / curve.discount(years) },
    ].map((strike): Contract => ({
      underlying: name,
      years,
      ...strike,
      index: equity,
      level: (set, start) => growth(set, equity, start, start + 12 * years) * exp(-dividendYield * years),
    })),
  );
  if (bonds === undefined) return puts;
  const basket: Contract = {
    underlying: `60% ${name} and 40% ${market.indices[bonds].name}, rebalanced yearly`,
    years: 5,
    ...rolledUp(5),
    level(set, start) {
      let level = 1;
      for (let at = start; at < start + 60; at += 12)
        level *=
          EQUITY_SHARE * growth(set, equity, at, at + 12) * exp(-dividendYield) +
          (1 - EQUITY_SHARE) * growth(set, bonds, at, at + 12);
      return level;
    },
  };
  return [...puts, basket];
}

function rateContract(curve: Curve): Contract {
  const years = 20;
  const logForward = curve.logDiscount(years + RATE_TERM) - curve.logDiscount(years);
  const strike = expm1(-logForward / RATE_TERM);
  return {
    underlying: 'The five-year interest rate',
    years,
    strikeRule: 'forward',
    strike,
    level({ rates }, start) {
      if (!rates) return strike;
      const { shift, loading } = rates.bond(12 * years, RATE_TERM);
      return expm1(-(logForward + shift - loading * rates.state[start + 12 * years]) / RATE_TERM);
    },
  };
}

const contractsOf = (basis: QuarterBasis, curve: Curve): Contract[] =>
  [...equityContracts(basis, curve), rateContract(curve)].filter(({ years }) => years <= horizonOf(basis));

export function planSpecimens(basis: QuarterBasis): Shard<SpecimenTask>[] {
  const { count } = basis.scenarios;
  return Array.from({ length: Math.ceil(count / SCENARIOS_A_SHARD) }, (_, i) => {
    const firstScenario = i * SCENARIOS_A_SHARD;
    const scenarioCount = Math.min(SCENARIOS_A_SHARD, count - firstScenario);
    const portfolio = { ...basis.portfolio, longestTermMonths: 12 * horizonOf(basis) };
    return {
      label: `specimen prices, scenarios from ${formatCount(firstScenario + 1)}`,
      work: workOfOneScenario({ ...basis, portfolio }) * scenarioCount,
      task: { specimens: true, firstScenario, scenarioCount },
      reads: scenarioReads(basis, firstScenario, scenarioCount),
    };
  });
}

function exactPrice({ scenarios, specimens }: QuarterBasis, curve: Curve, contract: Contract): number | null {
  const { index, underlying, years, strike } = contract;
  if (index === undefined || 'reading' in scenarios) return null;
  const kept = exp(-specimens.dividendYield * years);
  const price = exactPut(scenarios, index, underlying, curve, years, strike / kept);
  return price === null ? null : kept * price;
}

/** The partial holds each draw's deflators and deflated payoffs; the first also holds the exact prices. */
export function computeSpecimens(
  basis: QuarterBasis,
  { firstScenario, scenarioCount }: SpecimenTask,
  chunks: readonly Uint8Array[],
): Uint8Array {
  const market = marketOf(basis.market);
  const { source } = scenariosOf(basis, market, firstScenario, chunks);
  const [terms, contracts] = [yieldYearsOf(basis), contractsOf(basis, market.curve)];
  const { drawSize } = basis.scenarios;
  const width = terms.length + contracts.length;
  const draws = new Float64Array((width * scenarioCount) / drawSize);
  for (let done = 0; done < scenarioCount && width > 0; done += SCENARIO_BLOCK) {
    const set = source(
      firstScenario + done,
      Math.min(SCENARIO_BLOCK, scenarioCount - done),
      12 * horizonOf(basis),
    );
    for (let s = 0; s < set.count; s++) {
      const start = s * (set.months + 1);
      const deflator = (years: number): number => set.deflators[start + 12 * years];
      const payoffs = contracts.map(
        (put) => deflator(put.years) * Math.max(put.strike - put.level(set, start), 0),
      );
      const first = Math.floor((done + s) / drawSize) * width;
      [...terms.map(deflator), ...payoffs].forEach((value, k) => (draws[first + k] += value / drawSize));
    }
  }
  return encodeFrame(
    firstScenario === 0 ? contracts.map((put) => exactPrice(basis, market.curve, put)) : [],
    { draws },
  );
}

export class SpecimenJoin {
  private readonly curve: Curve;
  private readonly contracts: Contract[];
  private readonly moments: RunningMoments[];
  private exact: readonly (number | null)[] = [];
  private scenarios = 0;

  constructor(private readonly basis: QuarterBasis) {
    this.curve = marketOf(basis.market).curve;
    this.contracts = contractsOf(basis, this.curve);
    this.moments = [...yieldYearsOf(basis), ...this.contracts].map(() => new RunningMoments());
  }

  add(task: SpecimenTask, partial: Uint8Array): void {
    const { header, arrays } = decodeFrame<(number | null)[], 'draws'>(partial);
    if (task.firstScenario === 0) this.exact = header;
    arrays.draws.forEach((value, i) => this.moments[i % this.moments.length].add(value));
    this.scenarios += task.scenarioCount;
  }

  finish(): Specimens {
    const { basis, curve, moments } = this;
    if (this.scenarios !== basis.scenarios.count)
      throw new Error('a partial of the specimen prices is missing');
    const { dividendYield } = basis.specimens;
    const yields = yieldYearsOf(basis).map((years, k) => {
      const { mean, standardError } = moments[k];
      const simulated = expm1(-log(mean) / years);
      return {
        years,
        curve: expm1(-curve.logDiscount(years) / years),
        simulated,
        standardError: ((1 + simulated) * standardError) / mean / years,
      };
    });
    const puts = this.contracts.map(({ underlying, years, strikeRule, strike, index }, k) => {
      const { mean: price, standardError } = moments[yields.length + k];
      const market = { rate: -curve.logDiscount(years) / years, dividendYield };
      const implied =
        index === undefined
          ? undefined
          : impliedVolatility(price, market, { type: 'put', spot: 1, strike, years });
      return {
        underlying,
        years,
        strikeRule,
        strike,
        price,
        standardError,
        impliedVolatility: implied ?? null,
        exactPrice: this.exact[k],
      };
    });
    return { dividendYield, yields, puts };
  }
}
