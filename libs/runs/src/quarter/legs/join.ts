import type { BookBasis } from '../../book/basis.js';
import { mapValues } from '../../common/records.js';
import { ScenarioSeries } from '../../tiles/join.js';
import { CAUSES, type ExperienceSums, type Tallied } from '../actual/experience.js';
import type { BandSums, EarlierLegs, FlaggedRow, LaterLegs, Released } from './band.js';
import type { Leg, Series } from './valuer.js';

export interface LegTask {
  /** `restated` is the whole of last quarter on its own random numbers, if another engine valued it then. */
  readonly leg: 'continuing' | 'entrants' | 'restated';
  readonly firstPolicy: number;
  readonly firstScenario: number;
  /** What each of the shard's reads is. */
  readonly reads: readonly string[];
}

const SIDES = ['earlier', 'later'] as const;
type Side = (typeof SIDES)[number];

export type LegSums = Partial<Record<Side, Record<string, Leg>> & Omit<BandSums, Side>>;

export type ValuedLeg = Leg & { readonly drawSize: number };

export interface ValuedLegs extends Omit<BandSums, Side> {
  /** One that had no shards is left out. */
  readonly legs: Partial<Record<keyof EarlierLegs | keyof LaterLegs | 'entrants' | 'restated', ValuedLeg>>;
}

export class LegsJoin {
  /** By id. Each is whole once its band's last tile has been added. */
  readonly flagged = new Map<string, FlaggedRow>();
  private readonly sums = new Map<
    string,
    { leg: LegTask['leg']; side: Side; series: ScenarioSeries<Record<string, Series>> }
  >();
  private readonly accounts = new Map<string, number>();
  private readonly experience: ExperienceSums = { counts: {}, outgo: {} };
  private readonly released = Object.fromEntries(
    CAUSES.map((cause) => [cause, { accountValue: 0, outgo: 0 }]),
  ) as Released;

  add({ leg, firstScenario }: LegTask, partial: LegSums): void {
    // What no scenario changes is in every tile of a band, and is counted in its first.
    const isFirst = firstScenario === 0;
    for (const side of SIDES) {
      const legs = partial[side];
      if (!legs) continue;
      const sum = this.sums.get(leg + side) ?? { leg, side, series: new ScenarioSeries() };
      this.sums.set(leg + side, sum);
      const scenarioCount = Object.values(legs)[0].outgo.length;
      sum.series.add(
        { firstScenario, scenarioCount },
        mapValues(legs, ({ guaranteeValue, outgo }) => ({ guaranteeValue, outgo })),
      );
      for (const [name, { accountValue }] of isFirst ? Object.entries(legs) : [])
        this.accounts.set(name, (this.accounts.get(name) ?? 0) + accountValue);
    }
    for (const row of partial.flagged ?? []) {
      const known = this.flagged.get(row.id);
      if (known) known.outgo += row.outgo;
      else this.flagged.set(row.id, row);
    }
    for (const cause of CAUSES) {
      const { accountValue = 0, outgo = 0 } = partial.released?.[cause] ?? {};
      this.released[cause].outgo += outgo;
      if (isFirst) this.released[cause].accountValue += accountValue;
    }
    if (!isFirst || !partial.experience) return;
    const { counts, outgo } = this.experience;
    for (const [key, amount] of Object.entries(partial.experience.outgo))
      outgo[key] = (outgo[key] ?? 0) + amount;
    for (const [key, tallied] of Object.entries(partial.experience.counts))
      counts[key] = mapValues(
        tallied,
        (value, name) => value + ((counts[key] as Tallied | undefined)?.[name] ?? 0),
      );
  }

  finish(bookOf: (leg: LegTask['leg'], side: Side) => BookBasis): ValuedLegs {
    const legs = [...this.sums.values()].flatMap(({ leg, side, series }) => {
      const { count, drawSize } = bookOf(leg, side).scenarios;
      return Object.entries(series.finish(count)).map(
        ([name, own]) => [name, { ...own, accountValue: this.accounts.get(name) ?? 0, drawSize }] as const,
      );
    });
    const { experience, released } = this;
    return { legs: Object.fromEntries(legs), experience, released, flagged: [...this.flagged.values()] };
  }
}
