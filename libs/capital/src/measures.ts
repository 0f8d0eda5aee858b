// What a book brings to its insurer's capital. It is all additive, so that books are joined before any direction is chosen.
import type { CreditExposure, CreditRisk } from './counterparties.js';
import type { Losses } from './modules.js';

export const VOLUMES = [
  'accountValue',
  'bestEstimate',
  /** The part of it in policies with a guarantee. */
  'guaranteed',
  /** Σ max(0, benefit on immediate death − best estimate), net of reinsurance. */
  'capitalAtRisk',
  /** Those of the last twelve months on which operational risk is charged. */
  'expenses',
  /** The listed hedges and other assets. */
  'hedges',
  /** From reinsurers, less their expected default. */
  'recoverables',
  'expectedDefault',
  /** What is ceded of the policies with no guarantee, before that default. */
  'cededWithoutGuarantees',
  /** Manual additions to the provisions. */
  'adjustments',
  'surrenderValue',
  /** The best estimate of the policies that can surrender. */
  'surrenderable',
  'profitInFuturePremiums',
  /** The best estimate that is valued with a volatility adjustment, and what it would rise by without it. */
  'withAdjustment',
  'adjustmentBenefit',
] as const;

/** The linked business at one date. */
export type Book = Readonly<Record<(typeof VOLUMES)[number], number>>;

/** The part of a book that one shock reaches. */
export interface ShockMeasure {
  readonly key: string;
  /** Its type of product, where a life shock is netted within each before it is counted. */
  readonly product?: string;
  readonly policies: number;
  /** Both before the shock. The liabilities are net of reinsurance, and their change is gross. */
  readonly assets: number;
  readonly liabilities: number;
  readonly liabilityChange: number;
  /** Of own funds, after hedges and reinsurance. */
  readonly loss: number;
  readonly hedgeGain: number;
  /** What each reinsurer bears. */
  readonly ceded: readonly Cession[];
  readonly standardError: number;
}

export interface Cession {
  readonly reinsurer: string;
  readonly amount: number;
}

/** The book some whole years on, with no hedges and no volatility adjustment. */
export interface FutureYear {
  /** The losses, net of reinsurance, in each band of market outcomes, times its probability. */
  readonly bands: readonly Losses[];
  readonly volumes: Pick<Book, 'accountValue' | 'expenses' | 'guaranteed'>;
  readonly policyCount: number;
  readonly reinsurers: readonly CreditExposure[];
  /** From the year's end to today, on the basic curve. */
  readonly discount: number;
}

export interface Measures extends CreditRisk {
  readonly book: Book;
  readonly shocks: readonly ShockMeasure[];
  /** From year 0. */
  readonly future: readonly FutureYear[];
}

export const NO_BOOK = Object.fromEntries(VOLUMES.map((key) => [key, 0])) as Book;

/** `a` + `factor` × `b`, key by key. */
export function plus<Figures extends Losses>(a: Figures, b: Losses, factor = 1): Figures {
  const keys = [...new Set([...Object.keys(a), ...Object.keys(b)])];
  return Object.fromEntries(keys.map((key) => [key, (a[key] ?? 0) + factor * (b[key] ?? 0)])) as Figures;
}

export const noShock = (key: string): ShockMeasure => ({
  key,
  policies: 0,
  assets: 0,
  liabilities: 0,
  liabilityChange: 0,
  loss: 0,
  hedgeGain: 0,
  ceded: [],
  standardError: 0,
});

/** `factor` converts the amounts of `b`. */
export function addShock(a: ShockMeasure, b: ShockMeasure, factor = 1): ShockMeasure {
  const ceded = new Map(a.ceded.map(({ reinsurer, amount }) => [reinsurer, amount]));
  for (const { reinsurer, amount } of b.ceded)
    ceded.set(reinsurer, (ceded.get(reinsurer) ?? 0) + factor * amount);
  return {
    ...a,
    policies: a.policies + b.policies,
    assets: a.assets + factor * b.assets,
    liabilities: a.liabilities + factor * b.liabilities,
    liabilityChange: a.liabilityChange + factor * b.liabilityChange,
    loss: a.loss + factor * b.loss,
    hedgeGain: a.hedgeGain + factor * b.hedgeGain,
    ceded: [...ceded].map(([reinsurer, amount]) => ({ reinsurer, amount })),
    standardError: a.standardError + factor * b.standardError,
  };
}

/** One measure for each key, in the order in which they first stand. */
export function byKey(shocks: readonly ShockMeasure[]): ShockMeasure[] {
  const sums = new Map<string, ShockMeasure>();
  for (const shock of shocks) sums.set(shock.key, addShock(sums.get(shock.key) ?? noShock(shock.key), shock));
  return [...sums.values()];
}

/** Leaves out the types of product that a shock does not hurt. Each type takes its worse change in the level of lapses. */
export function countedShocks(shocks: readonly ShockMeasure[], withLevel: boolean): ShockMeasure[] {
  const products = new Map<string | undefined, ShockMeasure[]>();
  for (const shock of shocks) products.set(shock.product, [...(products.get(shock.product) ?? []), shock]);
  const counted = [...products].flatMap(([product, own]) => {
    const sums = byKey(own);
    const changes = sums.filter(({ key }) => key === 'lapse.up' || key === 'lapse.down');
    const [worse] = changes.sort((a, b) => b.liabilityChange - a.liabilityChange);
    const all = withLevel && changes.length > 0 ? [...sums, { ...worse, key: 'lapse.level' }] : sums;
    return all.map((sum) => (product === undefined || sum.liabilityChange > 0 ? sum : noShock(sum.key)));
  });
  const keys = [
    ...new Set(shocks.flatMap(({ key }) => (key === 'lapse.mass' && withLevel ? [key, 'lapse.level'] : key))),
  ];
  return byKey([...keys.map(noShock), ...counted]);
}

export const lossesOf = (
  shocks: readonly ShockMeasure[],
  lossOf = (shock: ShockMeasure) => shock.loss,
): Losses => Object.fromEntries(shocks.map((shock) => [shock.key, lossOf(shock)]));

/** What one reinsurer takes off each loss. */
export const cededTo = (reinsurer: string, shocks: readonly ShockMeasure[]): Losses =>
  lossesOf(shocks, ({ ceded }) => ceded.find((each) => each.reinsurer === reinsurer)?.amount ?? 0);
