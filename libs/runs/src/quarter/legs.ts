// The revaluations that lie between last quarter's value and this one's.
import { createMarket, forwardCurve } from '#market';
import { accountValue, guaranteeValueOf, outgoOf, totalByScenario, type Policy } from '#policy';
import {
  POLICY_BLOCK,
  SCENARIO_BLOCK,
  valueTile,
  type Contract,
  type ProjectionBasis,
  type TileSums,
  type Variant,
  type VariantSums,
} from '#projection';
import { assumptionsOf, type BookAssumptions } from '../assumptions/basis.js';
import { rollAssumptions } from '../assumptions/roll.js';
import { projectionBasisOf, type BookBasis } from '../book/basis.js';
import { decodePolicies } from '../codec/policy-chunk.js';
import { chunksHolding } from '../common/inputs.js';
import { keyOf } from '../common/records.js';
import { formatCount } from '../common/wording.js';
import { marketOf } from '../market/basis.js';
import type { Part, ShardData } from '../parts/part.js';
import { rangesOf, type Shard } from '../parts/shard.js';
import { byProduct, contractsOf, productsOf } from '../products/basis.js';
import { scenarioReads, scenariosOf } from '../scenarios/basis.js';
import { ScenarioSeries } from '../tiles/join.js';
import { workOf, type TileTask } from '../tiles/plan.js';
import type { PreviousQuarter, QuarterBasis } from './basis.js';
import { overheadsByScenario } from './overheads.js';
import { moverOf, rollerOf } from './roll-forward.js';

/**
 * - `exits` and `opening`: those that left and those that stayed, as they stood last quarter.
 * - `rolled`: those that stayed, rolled forward on last quarter's market.
 * - `moved`: the same with today's accounts, states and market; then with today's assumptions and products too.
 * - `entrants`: new business, as it stands today.
 * - `restated`: the whole of last quarter, on its own random numbers, if another engine valued it then.
 */
export const LEGS = ['exits', 'opening', 'rolled', 'moved', 'entrants', 'restated'] as const;
export type Leg = (typeof LEGS)[number];

export interface LegTask extends TileTask {
  readonly leg: Leg;
}

/** A leg leaves out some of a band's policies, which moves the blocks of its sums; so its tiles never vary. */
export const BAND = 8 * POLICY_BLOCK;
const SCENARIOS_A_TILE = 4 * SCENARIO_BLOCK;

type LegSeries = Record<'guaranteeValue' | 'outgo', Float64Array>;

interface LegPartial {
  readonly accountValue: number;
  /** `reassumed` is on today's assumptions, and only for `moved`. */
  readonly byScenario: { readonly own: LegSeries; readonly reassumed?: LegSeries };
}

export type ValuedLeg = LegSeries & { readonly accountValue: number; readonly drawSize: number };

/** A leg with no policies is left out. */
export type ValuedLegs = Partial<Record<Leg | 'reassumed', ValuedLeg>>;

/** How many of a row's policies are in both quarters. One that should have matured counts as an exit and an entrant. */
export const continuingCount = (
  then: Pick<Policy, 'count' | 'termMonths'> | undefined,
  now: Pick<Policy, 'count'> | undefined,
  months: number,
): number => (then && now && then.termMonths > months ? Math.min(then.count, now.count) : 0);

/** Last quarter's legs use today's random numbers, so that the steps between legs are not lost in noise. */
function bookOfLeg(basis: QuarterBasis, { book }: PreviousQuarter, leg: Leg): BookBasis {
  if (leg === 'moved' || leg === 'entrants') return basis;
  if (leg === 'restated' || 'reading' in book.scenarios || 'reading' in basis.scenarios) return book;
  const { count, seed, sampling, drawSize } = basis.scenarios;
  return { ...book, scenarios: { ...book.scenarios, count, seed, sampling, drawSize } };
}

function rowsOfLeg({ rows, book, otherEngine }: PreviousQuarter, leg: Leg): number {
  if (leg === 'restated') return otherEngine ? book.portfolio.policies : 0;
  return rows[leg === 'exits' || leg === 'entrants' ? leg : 'continuing'];
}

function planLegs(basis: QuarterBasis, previous: PreviousQuarter): Shard<LegTask>[] {
  return LEGS.flatMap((leg) => {
    const rows = rowsOfLeg(previous, leg);
    if (rows === 0) return [];
    const book = bookOfLeg(basis, previous, leg);
    const [own, other, overlaps] =
      leg === 'entrants'
        ? [basis.portfolio, previous.book.portfolio, previous.overlaps.ofCurrent]
        : [previous.book.portfolio, basis.portfolio, previous.overlaps.ofPrevious];
    const { count, drawSize } = book.scenarios;
    const step = Math.max(SCENARIOS_A_TILE, drawSize);
    return rangesOf(own.policies, BAND).flatMap(([firstPolicy, policyCount], band) =>
      rangesOf(count, step).map(([firstScenario, scenarioCount]) => ({
        label: `analysis of change, ${leg}: policies from ${formatCount(firstPolicy + 1)} × scenarios from ${formatCount(firstScenario + 1)}`,
        work: workOf(book, (policyCount * rows) / own.policies, scenarioCount),
        task: { leg, firstPolicy, policyCount, firstScenario, scenarioCount },
        reads: [
          chunksHolding(own.reading, POLICY_BLOCK, firstPolicy, policyCount),
          { reading: other.reading, ...(overlaps[band] ?? { first: 0, count: 1 }) },
          ...scenarioReads(book, firstScenario, scenarioCount),
        ],
      })),
    );
  });
}

/** The other book's rows with the same ids. Its chunks may be many, so only the matches are kept. */
function matchesOf(own: readonly Policy[], chunks: readonly Uint8Array[]): Map<string, Policy> {
  const ids = new Set(own.map(({ id }) => id));
  const matches = new Map<string, Policy>();
  for (const chunk of chunks)
    for (const policy of decodePolicies(chunk)) if (ids.has(policy.id)) matches.set(policy.id, policy);
  return matches;
}

function policiesOfLeg(
  basis: QuarterBasis,
  { book, months }: PreviousQuarter,
  leg: Leg,
  own: readonly Policy[],
  matches: ReadonlyMap<string, Policy>,
): Policy[] {
  if (leg === 'restated') return [...own];
  const then = projectionBasisOf(book);
  const [roll, move] = [rollerOf(then, months), moverOf(then, projectionBasisOf(basis), months)];
  return own.flatMap((policy) => {
    const match = matches.get(policy.id);
    const kept =
      leg === 'entrants' ? continuingCount(match, policy, months) : continuingCount(policy, match, months);
    const count = leg === 'exits' || leg === 'entrants' ? policy.count - kept : kept;
    if (count === 0) return [];
    if (leg === 'rolled') return roll({ ...policy, count });
    if (leg !== 'moved' || !match) return { ...policy, count };
    const later = move(policy, match);
    // Today's scenarios need reach no further than today's longest term.
    return { ...later, count, termMonths: Math.min(later.termMonths, basis.portfolio.longestTermMonths) };
  });
}

const seriesOf = ({ byScenario }: TileSums | VariantSums): LegSeries => ({
  guaranteeValue: totalByScenario(byScenario, guaranteeValueOf),
  outgo: totalByScenario(byScenario, outgoOf),
});

const plus = (a: LegSeries, b: LegSeries): LegSeries => ({
  guaranteeValue: a.guaranteeValue.map((value, s) => value + b.guaranteeValue[s]),
  outgo: a.outgo.map((value, s) => value + b.outgo[s]),
});

/** For each of last quarter's products, each of today's as other parameters of it; none where the formulas differ. */
function continuations(then: BookBasis, now: BookBasis): (Contract | undefined)[][] {
  const formulasOf = (book: BookBasis): string[] =>
    productsOf(book).map(({ source: { text, tables, tableKeys } }) => keyOf([text, tables, tableKeys]));
  const [before, after] = [formulasOf(then), formulasOf(now)];
  return contractsOf(then).map((contract, i) =>
    productsOf(now).map(({ parameters, boundary }, k) =>
      before[i] === after[k] ? { ...contract, parameters, boundary } : undefined,
    ),
  );
}

/** A policy whose product has changed is reassumed as today's row, under today's product. */
function valueMoved(
  basis: QuarterBasis,
  { book }: PreviousQuarter,
  { policies, matches }: { policies: readonly Policy[]; matches: ReadonlyMap<string, Policy> },
  projection: ProjectionBasis,
  value: (policies: readonly Policy[], projection: ProjectionBasis, variants?: Variant[]) => TileSums,
): LegPartial['byScenario'] {
  const now = projectionBasisOf({ ...basis, assumptions: { ...basis.assumptions, overheads: undefined } });
  const todayOf = (policy: Policy): Policy => matches.get(policy.id) ?? policy;
  const next = byProduct(continuations(book, basis).map(byProduct));
  const contractFor = (policy: Policy): Contract | undefined => next(policy)(todayOf(policy));
  const reassumed: Variant = {
    assumptionsFor: (policy) => now.assumptionsFor(todayOf(policy)),
    contractFor: (policy) => contractFor(policy) as Contract,
    byPolicy: false,
  };
  const same = value(policies.filter(contractFor), projection, [reassumed]);
  const series = { own: seriesOf(same), reassumed: seriesOf(same.variants?.[0] ?? same) };
  const changed = policies.filter((policy) => !contractFor(policy));
  if (changed.length === 0) return series;
  const today = changed.map((policy) => ({ ...todayOf(policy), count: policy.count }));
  return {
    own: plus(series.own, seriesOf(value(changed, projection))),
    reassumed: plus(series.reassumed, seriesOf(value(today, now))),
  };
}

function computeLeg(
  basis: QuarterBasis,
  previous: PreviousQuarter,
  { leg, firstPolicy, firstScenario, scenarioCount }: LegTask,
  [ownChunks, otherChunks, scenarioChunks = []]: ShardData,
): LegPartial {
  const own = ownChunks.flatMap(decodePolicies);
  const matches = matchesOf(own, otherChunks);
  const policies = policiesOfLeg(basis, previous, leg, own, matches);
  const book = bookOfLeg(basis, previous, leg);
  const { months } = previous;

  let market = marketOf(book.market);
  // A file's scenarios cannot be rolled forward, so its curve stays with them.
  if (leg === 'rolled' && !('reading' in book.scenarios)) {
    const indices = book.market.indices.map(({ name }) => name);
    market = createMarket({ ...book.market, indices, curve: forwardCurve(market.curve, months / 12) });
  }
  const isRolled = leg === 'rolled' || leg === 'moved';
  const assumptions = isRolled ? rollAssumptions(previous.book.assumptions, months) : book.assumptions;
  const assumptionsFor = assumptionsOf({ ...assumptions, overheads: undefined });
  const contractFor = byProduct(contractsOf(leg === 'entrants' ? basis : previous.book));
  const projection = { market, assumptionsFor, contractFor };
  const { source } = scenariosOf(book, market, firstScenario, scenarioChunks);
  const tile = { scenarios: source, firstScenario, scenarioCount, drawSize: book.scenarios.drawSize };
  const value = (some: readonly Policy[], on: ProjectionBasis, variants?: Variant[]): TileSums =>
    valueTile({ ...tile, policies: some, variants }, on);
  const { own: ofPolicies, reassumed }: LegPartial['byScenario'] =
    leg === 'moved'
      ? valueMoved(basis, previous, { policies, matches }, projection, value)
      : { own: seriesOf(value(policies, projection)) };
  const bearsOverheads = firstPolicy === 0 && leg !== 'exits' && leg !== 'entrants';
  function withOverheads(series: LegSeries, { overheads }: BookAssumptions): LegSeries {
    if (!bearsOverheads || !overheads) return series;
    const added = overheadsByScenario(overheads, tile, market, book.portfolio.longestTermMonths);
    return { ...series, outgo: series.outgo.map((outgo, s) => outgo + added[s]) };
  }
  return {
    accountValue: policies.reduce((sum, policy) => sum + policy.count * accountValue(policy), 0),
    byScenario: {
      own: withOverheads(ofPolicies, assumptions),
      ...(reassumed && { reassumed: withOverheads(reassumed, basis.assumptions) }),
    },
  };
}

/** The legs of the analysis of change. It has no shards without a previous quarter. */
export function changePart(basis: QuarterBasis): Part<LegTask, LegPartial, ValuedLegs> {
  const previous = (): PreviousQuarter => {
    if (!basis.previous) throw new Error('an analysis of change needs a previous quarter');
    return basis.previous;
  };
  return {
    plan: () => (basis.previous ? planLegs(basis, basis.previous) : []),
    compute: (task, data) => computeLeg(basis, previous(), task, data),
    join() {
      const legs = new Map<Leg, { accountValue: number; series: ScenarioSeries<LegPartial['byScenario']> }>();
      return {
        add(task, { accountValue, byScenario }) {
          const leg = legs.get(task.leg) ?? { accountValue: 0, series: new ScenarioSeries() };
          legs.set(task.leg, leg);
          leg.series.add(task, byScenario);
          if (task.firstScenario === 0) leg.accountValue += accountValue;
        },
        finish() {
          const valued: ValuedLegs = {};
          for (const [leg, { accountValue, series }] of legs) {
            const { count, drawSize } = bookOfLeg(basis, previous(), leg).scenarios;
            const { own, reassumed } = series.finish(count);
            valued[leg] = { ...own, accountValue, drawSize };
            if (reassumed) valued.reassumed = { ...reassumed, accountValue, drawSize };
          }
          return valued;
        },
      };
    },
  };
}
