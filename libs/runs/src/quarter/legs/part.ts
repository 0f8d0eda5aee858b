// The revaluations that lie between last quarter's value and this one's, as a part of the run.
import type { Movement, Policy } from '#policy';
import { POLICY_BLOCK } from '#projection';
import type { BookBasis } from '../../book/basis.js';
import { decodeMovements } from '../../codec/movement-chunk.js';
import { decodePolicies } from '../../codec/policy-chunk.js';
import { chunksHolding, type ChunkRange } from '../../common/inputs.js';
import { formatCount } from '../../common/wording.js';
import type { Part, ShardData } from '../../parts/part.js';
import { rangesOf, type Shard } from '../../parts/shard.js';
import { scenarioReads } from '../../scenarios/basis.js';
import { workOf } from '../../tiles/plan.js';
import { continuingCount, withoutOverheads } from '../actual/reconcile.js';
import { pointsOf } from '../attribution/points.js';
import type { PreviousQuarter, QuarterBasis } from '../basis.js';
import { valueBand } from './band.js';
import type { LegsJoin, LegSums, LegTask, ValuedLegs } from './join.js';
import { onTodaysNumbers, Valuer, type ScenarioRange } from './valuer.js';

/** A leg leaves out some of a band's policies, which moves the blocks of its sums; so its tiles never vary. */
export const BAND = 4 * POLICY_BLOCK;
/** A row is rolled once in each tile, so a tile has all the scenarios of most runs. */
const SCENARIOS_A_TILE = 4096;
/** The valuations of a continuing row, without those of the attribution. */
const COST = 6;
/** Of rolling a row twice through one month. */
const ROLL_WORK = 60_000;

/** Whose scenarios each side of a task is valued on. */
export function booksOf(
  basis: QuarterBasis,
  previous: PreviousQuarter,
  leg: LegTask['leg'],
): Record<'earlier' | 'later', BookBasis | undefined> {
  if (leg === 'continuing') return { earlier: onTodaysNumbers(basis, previous), later: basis };
  return leg === 'restated'
    ? { earlier: previous.book, later: undefined }
    : { earlier: undefined, later: basis };
}

const countIn = (book: BookBasis | undefined, first: number): number =>
  Math.max(0, Math.min(SCENARIOS_A_TILE, (book?.scenarios.count ?? 0) - first));

function planLegs(basis: QuarterBasis, previous: PreviousQuarter): Shard<LegTask>[] {
  const { book, rows, overlaps, movements, otherEngine, months } = previous;
  const legs = (['continuing', 'entrants', 'restated'] as const).filter(
    (leg) => leg === 'continuing' || (leg === 'entrants' ? rows.entrants > 0 : otherEngine),
  );
  return legs.flatMap((leg) => {
    const { earlier, later } = booksOf(basis, previous, leg);
    const [own, other] = leg === 'entrants' ? [basis, book] : [book, basis];
    const cost = {
      continuing: COST + pointsOf(previous).length,
      entrants: rows.entrants / basis.portfolio.policies,
      restated: 1,
    }[leg];
    const scenarios = Math.max(earlier?.scenarios.count ?? 0, later?.scenarios.count ?? 0);
    return rangesOf(own.portfolio.policies, BAND).flatMap(([firstPolicy, policyCount], band) =>
      rangesOf(scenarios, SCENARIOS_A_TILE).map(([firstScenario, scenarioCount]) => {
        const matches =
          leg === 'restated' ? null : overlaps[leg === 'entrants' ? 'ofCurrent' : 'ofPrevious'][band];
        const moves = leg === 'continuing' ? movements?.overlaps[band] : null;
        const ofScenarios = (side?: BookBasis): ChunkRange | undefined =>
          side && countIn(side, firstScenario) > 0
            ? scenarioReads(side, firstScenario, countIn(side, firstScenario)).at(0)
            : undefined;
        const reads = Object.entries({
          own: chunksHolding(own.portfolio.reading, POLICY_BLOCK, firstPolicy, policyCount),
          other: matches && { reading: other.portfolio.reading, ...matches },
          movements: movements && moves && { reading: movements.reading, ...moves },
          earlier: ofScenarios(earlier),
          later: ofScenarios(later),
        }).filter((entry): entry is [string, ChunkRange] => Boolean(entry[1]));
        return {
          label: `analysis of change, ${leg}: policies from ${formatCount(firstPolicy + 1)} × scenarios from ${formatCount(firstScenario + 1)}`,
          work:
            workOf(own, policyCount * cost, scenarioCount) +
            (leg === 'continuing' ? ROLL_WORK * months * policyCount : 0),
          task: { leg, firstPolicy, firstScenario, reads: reads.map(([name]) => name) },
          reads: reads.map(([, range]) => range),
        };
      }),
    );
  });
}

/** The items of other chunks that have these policies' ids. The chunks may be many, so only the matches are kept. */
function matchesOf<Item extends Policy | Movement>(
  own: readonly Policy[],
  chunks: readonly Uint8Array[],
  decode: (chunk: Uint8Array) => Item[],
): Item[] {
  const ids = new Set(own.map(({ id }) => id));
  return chunks.flatMap((chunk) => decode(chunk).filter(({ id }) => ids.has(id)));
}

function computeLeg(basis: QuarterBasis, previous: PreviousQuarter, task: LegTask, data: ShardData): LegSums {
  const { leg, firstPolicy, firstScenario } = task;
  const chunksOf = (name: string): readonly Uint8Array[] => data[task.reads.indexOf(name)] ?? [];
  const books = booksOf(basis, previous, leg);
  const [earlier, later] = (['earlier', 'later'] as const).map((side): ScenarioRange => ({
    firstScenario,
    scenarioCount: countIn(books[side], firstScenario),
    chunks: chunksOf(side),
  }));
  const rows = chunksOf('own').flatMap(decodePolicies);
  const others = new Map(
    matchesOf(rows, chunksOf('other'), decodePolicies).map((policy) => [policy.id, policy]),
  );
  if (leg === 'restated') {
    const valuer = new Valuer(previous.book, withoutOverheads(previous.book), earlier, firstPolicy === 0);
    return {
      earlier: { restated: valuer.withOverheads(valuer.value([rows]).leg, previous.book.assumptions) },
    };
  }
  if (leg === 'entrants') {
    const entrants = rows
      .map((policy) => ({
        ...policy,
        count: policy.count - continuingCount(others.get(policy.id), policy, previous.months),
      }))
      .filter(({ count }) => count > 0);
    return {
      later: { entrants: new Valuer(basis, withoutOverheads(basis), later, false).value([entrants]).leg },
    };
  }
  const movements = new Map<string, Movement[]>();
  for (const movement of matchesOf(rows, chunksOf('movements'), decodeMovements)) {
    const own = movements.get(movement.id) ?? [];
    own.push(movement);
    movements.set(movement.id, own);
  }
  return valueBand(basis, previous, {
    rows,
    today: others,
    movements,
    isFirst: firstPolicy === 0,
    ranges: { earlier, later },
  });
}

/** It has no shards without a previous quarter. */
export function changePart(basis: QuarterBasis, join: LegsJoin): Part<LegTask, LegSums, ValuedLegs> {
  const { previous } = basis;
  return {
    plan: () => (previous ? planLegs(basis, previous) : []),
    compute: (task, data) => (previous ? computeLeg(basis, previous, task, data) : {}),
    join: () => ({
      add: (task, sums) => join.add(task, sums),
      finish: () => join.finish((leg, side) => (previous && booksOf(basis, previous, leg)[side]) ?? basis),
    }),
  };
}
