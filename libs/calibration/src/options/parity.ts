import type { OptionQuote } from '../market-files.js';

/** A quote with a price. One with no spread has its price as both bid and ask. */
export const bidOf = ({ bid, price }: OptionQuote): number => bid ?? price ?? NaN;
export const askOf = ({ ask, price }: OptionQuote): number => ask ?? price ?? NaN;
export const midOf = (quote: OptionQuote): number => (bidOf(quote) + askOf(quote)) / 2;

export interface Pair {
  readonly call: OptionQuote;
  readonly put: OptionQuote;
  readonly strike: number;
  /** The call's mid price less the put's. */
  readonly difference: number;
}

export interface Forward {
  readonly forward: number;
  readonly discount: number;
}

const MOST_PAIRS = 60;

function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The priced calls and puts of one expiry that share a strike. */
export function pairsOf(quotes: readonly OptionQuote[]): Pair[] {
  const priced = quotes.filter((quote) => midOf(quote) > 0);
  const puts = new Map(priced.filter(({ type }) => type === 'put').map((put) => [put.strike, put]));
  return priced.flatMap((call) => {
    const put = call.type === 'call' && puts.get(call.strike);
    return put ? [{ call, put, strike: call.strike, difference: midOf(call) - midOf(put) }] : [];
  });
}

/** call − put = discount·(forward − strike), fitted near the money by medians, which a few stale quotes cannot move. */
export function forwardByParity(pairs: readonly Pair[], knownDiscount?: number): Forward | undefined {
  if (pairs.length < (knownDiscount === undefined ? 2 : 1)) return undefined;
  const near = [...pairs]
    .sort((a, b) => Math.abs(a.difference) - Math.abs(b.difference))
    .slice(0, MOST_PAIRS);
  const discount =
    knownDiscount ??
    median(
      near.flatMap((a, i) =>
        near.slice(0, i).map((b) => (a.difference - b.difference) / (b.strike - a.strike)),
      ),
    );
  const forward = median(near.map(({ strike, difference }) => strike + difference / discount));
  return discount > 0 && forward > 0 ? { forward, discount } : undefined;
}

/** Whether the pair misses parity by more than its spreads, and 0.05% of the forward for rounding and timing. */
export function breaksParity(
  { call, put, strike, difference }: Pair,
  { forward, discount }: Forward,
): boolean {
  const spreads = askOf(call) - bidOf(call) + askOf(put) - bidOf(put);
  return Math.abs(difference - discount * (forward - strike)) > spreads / 2 + 5e-4 * forward;
}
