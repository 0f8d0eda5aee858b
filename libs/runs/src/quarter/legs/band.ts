// A band of last quarter's rows through every leg. Each row is rolled once.
import { accountValue, type Movement, type Policy } from '#policy';
import { contractOf } from '#projection';
import { assumptionsOf } from '../../assumptions/basis.js';
import { rollAssumptions } from '../../assumptions/roll.js';
import type { BookBasis } from '../../book/basis.js';
import { marketOf } from '../../market/basis.js';
import type { Flag } from '../actual/compare.js';
import { CAUSES, Experience, type Cause, type ExperienceSums } from '../actual/experience.js';
import { asExpected, Reconciler, type Continuing, type Reconciled } from '../actual/reconcile.js';
import { valuePoints } from '../attribution/points.js';
import type { PreviousQuarter } from '../basis.js';
import { reassume, type BasisPart } from './reassume.js';
import {
  accountsOf,
  expectedMarket,
  onTodaysNumbers,
  plus,
  Valuer,
  type Leg,
  type ScenarioRange,
} from './valuer.js';

/**
 * On last quarter's scenarios:
 * - `exits` and `opening`: those that left and those that stayed, as they stood last quarter.
 * - `rolled`: those that stayed, at last quarter's forward rates. `point.N` is that after a move in the market.
 */
export type EarlierLegs = Record<'exits' | 'opening' | 'rolled', Leg> & Record<`point.${number}`, Leg>;

/**
 * On today's, those that stayed: on the `actual` returns; as they have `elected`; after they have `transacted`; with the
 * accounts and states that are `reported`; and after each part of the basis has changed.
 */
export type LaterLegs = Record<'actual' | 'elected' | 'transacted' | 'reported' | BasisPart, Leg>;

export interface FlaggedRow {
  readonly id: string;
  readonly flags: readonly Flag[];
  /** The row's part in the step `data`. */
  accountValue: number;
  outgo: number;
}

/** What the leavers beyond those expected would have been worth today, by cause. */
export type Released = Record<Cause, { accountValue: number; outgo: number }>;

/** A side with no scenarios in the range is left out. `outgo` is everywhere the range's part of a mean. */
export interface BandSums {
  readonly earlier?: EarlierLegs;
  readonly later?: LaterLegs;
  readonly experience: ExperienceSums;
  readonly released: Released;
  readonly flagged: FlaggedRow[];
}

export interface Band {
  readonly rows: readonly Policy[];
  readonly today: ReadonlyMap<string, Policy>;
  readonly movements: ReadonlyMap<string, readonly Movement[]>;
  readonly isFirst: boolean;
  readonly ranges: Record<'earlier' | 'later', ScenarioRange>;
}

export function valueBand(basis: BookBasis, previous: PreviousQuarter, band: Band): BandSums {
  const { book, months } = previous;
  const reconciler = new Reconciler(basis, previous);
  const { then } = reconciler;
  const rows = band.rows.map((old) =>
    reconciler.of(old, band.today.get(old.id), band.movements.get(old.id) ?? []),
  );
  const experience = new Experience(reconciler.ends, months, previous.movements !== undefined);
  const outcomes = rows.map((row) => experience.add(row, contractOf(then, row.old).product));
  rows.forEach(
    ({ continuing }, i) => outcomes[i].isOverstated && continuing?.flags.push({ check: 'stayed' }),
  );

  const rolled = rollAssumptions(book.assumptions, months);
  const assumptionsFor = assumptionsOf({ ...rolled, overheads: undefined });
  const released = Object.fromEntries(
    CAUSES.map((cause) => [cause, { accountValue: 0, outgo: 0 }]),
  ) as Released;

  function earlierLegs(range: ScenarioRange): EarlierLegs {
    const earlier = onTodaysNumbers(basis, previous);
    const atOpening = new Valuer(earlier, then, range, band.isFirst);
    const asTheyStood = (countOf: (row: Reconciled) => number): Leg =>
      atOpening.value(
        rows.filter((row) => countOf(row) > 0).map((row) => [{ ...row.old, count: countOf(row) }]),
      ).leg;
    // Sobol points depend on the longest term, and this leg is compared with today's.
    const expected = { ...earlier, portfolio: basis.portfolio };
    const projection = { ...then, market: expectedMarket(previous), assumptionsFor };
    const valuerOf = (on: BookBasis): Valuer =>
      new Valuer(on, projection, range, band.isFirst, book.portfolio.longestTermMonths);
    const forward = valuerOf(expected);
    const [staying, departed] = [
      rows.filter(({ kept }) => kept > 0),
      rows.filter(({ kept, old }) => kept === 0 && old.termMonths > months),
    ];
    const cohorts = [...staying, ...departed].map((row) => asExpected(row, row.kept || 1));
    const ofStaying = cohorts.slice(0, staying.length);
    const valued = [forward.value(ofStaying), forward.value(cohorts.slice(staying.length))];
    const outgo = valued.flatMap(({ outgoByRow }) => outgoByRow);
    const excessOf = new Map(rows.map((row, i) => [row, outcomes[i].excess]));
    [...staying, ...departed].forEach((row, i) => {
      for (const cause of CAUSES) {
        const share = (excessOf.get(row)?.[cause] ?? 0) / (row.kept || 1);
        released[cause].accountValue += share * accountsOf(cohorts[i]);
        released[cause].outgo += share * outgo[i];
      }
    });
    const points = valuePoints(basis, previous, {
      book: expected,
      valuerOf,
      forward,
      rows: ofStaying,
      assumptions: rolled,
    });
    return {
      exits: asTheyStood(({ old, kept }) => old.count - kept),
      opening: atOpening.withOverheads(
        asTheyStood(({ kept }) => kept),
        book.assumptions,
      ),
      rolled: forward.withOverheads(valued[0].leg, rolled),
      ...Object.fromEntries(points.map((leg, i) => [`point.${i}`, leg])),
    };
  }

  const continuing = rows.flatMap((row) => row.continuing ?? []);
  const electedOf = ({ elected, actual }: Continuing): readonly Policy[] => (elected ? [elected] : actual);
  const transactedOf = (row: Continuing): readonly Policy[] =>
    row.transacted ? [row.transacted] : electedOf(row);
  const flagged = new Map<Continuing, FlaggedRow>();
  for (const row of continuing.filter(({ flags }) => flags.length > 0)) {
    const change = row.reported.count * accountValue(row.reported) - accountsOf(transactedOf(row));
    flagged.set(row, { id: row.today.id, flags: row.flags, accountValue: change, outgo: 0 });
  }

  function laterLegs(range: ScenarioRange): LaterLegs {
    const valuer = new Valuer(
      basis,
      { ...then, market: marketOf(basis.market), assumptionsFor },
      range,
      band.isFirst,
    );
    const isPlain = ({ elected, transacted }: Continuing): boolean => !elected && !transacted;
    const [plain, others] = [continuing.filter(isPlain), continuing.filter((row) => !isPlain(row))];
    // Most rows are the same in the first three legs, and are valued once.
    const ofPlain = valuer.value(plain.map(({ actual }) => actual));
    const common = valuer.withOverheads(ofPlain.leg, rolled);
    const [actual, elected] = [
      valuer.value(others.map((row) => row.actual)),
      valuer.value(others.map(electedOf)),
    ];
    const transacted = others.some((row) => row.transacted)
      ? valuer.value(others.map(transactedOf))
      : elected;
    const { reported, outgoByRow, after } = reassume(valuer, continuing, { then: book, now: basis, rolled });
    const addOutgo = (own: readonly Continuing[], outgo: readonly number[], sign: number): void =>
      own.forEach((row, i) => {
        const entry = flagged.get(row);
        if (entry) entry.outgo += sign * outgo[i];
      });
    addOutgo(continuing, outgoByRow, 1);
    addOutgo(plain, ofPlain.outgoByRow, -1);
    addOutgo(others, transacted.outgoByRow, -1);
    return {
      actual: plus(common, actual.leg),
      elected: plus(common, elected.leg),
      transacted: plus(common, transacted.leg),
      reported,
      ...after,
    };
  }

  const { earlier, later } = band.ranges;
  return {
    earlier: earlier.scenarioCount > 0 ? earlierLegs(earlier) : undefined,
    later: later.scenarioCount > 0 ? laterLegs(later) : undefined,
    experience: { counts: experience.counts, outgo: experience.outgo },
    released,
    flagged: [...flagged.values()],
  };
}
