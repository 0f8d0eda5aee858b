// How much of the hedges' gain under a shock lowers capital.
import { nameKey } from '#errors';
import { isDerivative, type Hedge } from './hedges.js';

/** An option that is bought again at the money would gain nothing from a slow fall, so its rolling does not count. */
export const resetsItsStrike = ({ type, rolled }: Hedge): boolean =>
  rolled === true && ['put', 'call', 'swaption'].includes(type);

/** The share of the coming year for which a position protects. */
export const shareOfYear = (hedge: Hedge): number =>
  !isDerivative(hedge) || (hedge.rolled && !resetsItsStrike(hedge)) ? 1 : Math.min(1, hedge.years);

function strategyOf(hedge: Hedge): string {
  if (hedge.strategy) return `named ${nameKey(hedge.strategy)}`;
  if (!isDerivative(hedge)) return 'assets';
  if ('index' in hedge) return `index ${hedge.index}`;
  return hedge.type === 'currency-forward' ? hedge.currency : 'rates';
}

/**
 * Each position's part of the gain that counts. A strategy counts for the lesser of its net gain today and its net gain
 * averaged over the year: a gain pro rata, a loss in full, and legs that offset each other not at all.
 */
export function recognisedGains(hedges: readonly Hedge[], gains: readonly number[]): number[] {
  const strategies = hedges.map(strategyOf);
  const lapsing = new Map<string, number>();
  strategies.forEach((strategy, i) =>
    lapsing.set(strategy, (lapsing.get(strategy) ?? 0) + gains[i] * (1 - shareOfYear(hedges[i]))),
  );
  return gains.map((gain, i) =>
    (lapsing.get(strategies[i]) ?? 0) > 0 ? gain * shareOfYear(hedges[i]) : gain,
  );
}
