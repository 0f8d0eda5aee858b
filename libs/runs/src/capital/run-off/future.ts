// From the sampled years to the whole book's, corrected by how far the sample is from the book today.
import {
  byKey,
  cededOutgo,
  cededTo,
  countedShocks,
  lossesOf,
  marketCharge,
  plus,
  type FutureYear,
  type Losses,
  type Rules,
  type ShockMeasure,
} from '#capital';
import { curveFrom } from '#market';
import { mapFlows, type CashFlows } from '#policy';
import { basicCurveOf } from '../../market/basis.js';
import { sum } from '../../shocks/figures.js';
import type { CapitalBasis } from '../basis.js';
import type { SampledYear } from './part.js';
import { BANDS } from './paths.js';
import { REPLICATES } from './sample.js';

/** Today, on the basic curve. */
export interface Today {
  readonly life: readonly ShockMeasure[];
  readonly market: readonly ShockMeasure[];
  readonly volumes: FutureYear['volumes'];
  readonly flows: CashFlows;
  /** By replicate: the life losses and the accounts of the policies that it follows, with their weights. */
  readonly sampled: readonly { readonly life: readonly ShockMeasure[]; readonly accountValue: number }[];
  /** By year: the expected expenses in it, and the policies at its start. */
  readonly years: readonly { readonly expenses: number; readonly policyCount: number }[];
}

const gross = (shocks: readonly ShockMeasure[]): Losses =>
  lossesOf(shocks, ({ liabilityChange }) => liabilityChange);

/** Every year of the book, from all the replicates or from all but one. */
export function futureOf(
  basis: CapitalBasis,
  rules: Rules,
  today: Today,
  sampled: readonly SampledYear[],
  leftOut?: number,
): FutureYear[] {
  const curve = curveFrom(basicCurveOf(basis.market));
  const treaties = basis.reinsurance ?? [];
  const counted = (shocks: readonly ShockMeasure[]): ShockMeasure[] =>
    countedShocks(shocks, rules.structure.lapse === 'combined');
  const scale = leftOut === undefined ? 1 : REPLICATES / (REPLICATES - 1);
  const kept = today.sampled.filter((_, replicate) => replicate !== leftOut);
  const [whole, inSample] = [counted(today.life), counted(kept.flatMap(({ life }) => life))].map(gross);
  const sampledAccounts = sum(kept.map(({ accountValue }) => accountValue));
  const bySize = sampledAccounts > 0 ? today.volumes.accountValue / sampledAccounts : scale;
  // The market risk that cannot be avoided is as well hedged in every year as it is today.
  const market = basis.entity.unavoidableMarketShare
    ? today.market.filter(({ key }) => !key.startsWith('interest.'))
    : [];
  const bare = market.filter(({ key }) => !key.endsWith('.volatility'));
  const unhedged = marketCharge(
    rules,
    lossesOf(bare, ({ loss, hedgeGain }) => loss + hedgeGain),
  ).value;
  const hedged = unhedged > 0 ? marketCharge(rules, lossesOf(market)).value / unhedged : 0;

  /** A sampled loss takes the sample's error of today, in proportion as it runs off. */
  function factorOf(key: string, later: Losses): number {
    if (whole[key] === undefined) return bySize * hedged;
    const [now, then] = [scale * (inSample[key] ?? 0), scale * (later[key] ?? 0)];
    return scale * (Math.max(now, then) > 0 ? 1 + (whole[key] - now) / Math.max(now, then) : 1);
  }
  const times = (losses: Losses, factor: (key: string) => number): Losses =>
    Object.fromEntries(Object.entries(losses).map(([key, loss = 0]) => [key, loss * factor(key)]));
  const reinsurersOf = (shocks: readonly ShockMeasure[], flows: CashFlows, factor: (key: string) => number) =>
    [...new Set(treaties.map(({ reinsurer }) => reinsurer))].map((counterparty) => ({
      counterparty,
      kind: 'reinsurance' as const,
      value: cededOutgo(
        treaties.filter(({ reinsurer }) => reinsurer === counterparty),
        flows,
      ),
      gains: times(cededTo(counterparty, shocks), factor),
    }));

  return today.years.map(({ expenses, policyCount }, year): FutureYear => {
    const common = { policyCount, discount: curve.discount(year + 1) };
    if (year === 0) {
      const life = counted(today.life);
      const reinsurers = reinsurersOf(life, today.flows, () => 1);
      return { ...common, volumes: today.volumes, bands: [lossesOf([...life, ...market])], reinsurers };
    }
    const parts = sampled.filter((part) => part.year === year && part.replicate !== leftOut);
    const bands = Array.from({ length: BANDS }, (_, band) =>
      counted(parts.flatMap(({ bands }) => bands[band])),
    );
    const pooled = byKey(bands.flat());
    const later = gross(pooled);
    const factor = (key: string): number => factorOf(key, later);
    const total = (valueOf: (part: SampledYear) => number): number => bySize * sum(parts.map(valueOf));
    const [first] = today.years;
    const share = first.expenses > 0 ? expenses / first.expenses : policyCount / first.policyCount || 0;
    const losses = bands.map((band) => times(lossesOf(band), factor));
    const isOneOutcome = bands.slice(1).every((band) => band.every(({ policies }) => policies === 0));
    return {
      ...common,
      volumes: {
        accountValue: total(({ accountValue }) => accountValue),
        guaranteed: total(({ guaranteed }) => guaranteed),
        expenses: today.volumes.expenses * share,
      },
      bands: isOneOutcome ? [losses.reduce((all, band) => plus(all, band))] : losses,
      reinsurers: reinsurersOf(
        pooled,
        mapFlows((flow) => total(({ flows }) => flows[flow])),
        factor,
      ),
    };
  });
}

/** By the jackknife: from the figure with each replicate left out in turn. */
export function jackknifeError(figureWithout: (replicate: number) => number): number {
  const figures = Array.from({ length: REPLICATES }, (_, replicate) => figureWithout(replicate));
  const mean = sum(figures) / REPLICATES;
  return Math.sqrt(
    ((REPLICATES - 1) / REPLICATES) * sum(figures.map((figure) => (figure - mean) * (figure - mean))),
  );
}
