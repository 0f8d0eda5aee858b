import { exp } from '#numerics';
import type { Sensitivities } from '../option.js';
import type { Pricer } from '../pricer.js';

/** Pays `weight` × max(`strike` × base − account, 0), `years` from the valuation date. */
export interface Put {
  readonly years: number;
  readonly strike: number;
  readonly weight: number;
  /** Whom `weight` counts, where the put is a policy's claim. */
  readonly cause?: 'death' | 'lapse' | 'survival';
}

/** A guarantee as a strip of puts on the account. */
export interface Strip {
  /** In order of date. */
  readonly puts: readonly Put[];
  /** Also pays `weight` × the account on that date. */
  readonly account?: { readonly years: number; readonly weight: number };
  /** The continuous charge on the account. */
  readonly fee: number;
}

export interface Position {
  readonly account: number;
  /** The guarantee's base; 1 unless given. */
  readonly base?: number;
  /** From the valuation date; 0 unless given. Payments up to that date have been made. */
  readonly years?: number;
}

/** Derivatives are in the account, so a hedge holds `hedgeRatio` × account of money in the index. */
export interface StripGreeks extends Sensitivities {
  readonly hedgeRatio?: number;
  readonly realWorldHedgeRatio?: number;
}

/** Dates this close are one date that was rounded twice. */
export const SAME_DATE = 1e-9;

/** The puts still to be paid, as one chain for each date. */
function* chains({ puts, fee }: Strip, { account, base = 1, years: now = 0 }: Position) {
  for (let first = 0, end = 0; first < puts.length; first = end) {
    while (end < puts.length && puts[end].years === puts[first].years) end++;
    const years = puts[first].years - now;
    if (years < SAME_DATE) continue;
    const due = puts.slice(first, end);
    const kept = exp(-fee * years);
    const strikes = due.map(({ strike }) => strike * base);
    yield { due, kept, chain: { type: 'put', spot: account * kept, strikes, years } as const };
  }
}

function accountDelta(pricer: Pricer, { account, fee }: Strip, { years = 0 }: Position): number {
  if (!account) return 0;
  return account.weight * exp(-(fee + (pricer.market.dividendYield ?? 0)) * (account.years - years));
}

export function stripValue(pricer: Pricer, strip: Strip, position: Position): number {
  let value = accountDelta(pricer, strip, position) * position.account;
  for (const { due, chain } of chains(strip, position)) {
    const prices =
      chain.spot === 0
        ? chain.strikes.map((strike) => strike * pricer.discount(chain.years))
        : pricer.prices(chain);
    for (let i = 0; i < due.length; i++) value += due[i].weight * prices[i];
  }
  return value;
}

export function stripGreeks(pricer: Pricer, strip: Strip, position: Position): StripGreeks {
  const linear = accountDelta(pricer, strip, position);
  const total = { price: linear * position.account, delta: linear, gamma: 0 };
  const ratios = Object.fromEntries(pricer.ratios.map((name) => [name, linear]));
  for (const { due, kept, chain } of chains(strip, position)) {
    const greeks = pricer.greeks(chain);
    const sum = (figures: Float64Array): number =>
      due.reduce((value, { weight }, i) => value + weight * figures[i], 0);
    total.price += sum(greeks.price);
    total.delta += kept * sum(greeks.delta);
    total.gamma += kept * kept * sum(greeks.gamma);
    for (const name of pricer.ratios) ratios[name] += kept * sum(greeks[name]!);
  }
  return { ...total, ...ratios };
}
