import { dot, exp } from '#numerics';
import { Shortfall } from '../book/shortfall.js';
import { levelsOf } from '../grid/lattice.js';
import { moments, regression } from '../regression.js';
import type { SettingsOf } from '../settings.js';
import { buyAndHold, plainClaims, type Tranche } from './buy-and-hold.js';
import type { Desk, Strategy } from './strategy.js';

const POINTS_A_DEVIATION = 64;

/** Regresses each month's claims on a bond, the index and any puts, all held to that month. */
export function staticHedge(desk: Desk, { measure, putStrikes }: SettingsOf<'static'>): Strategy {
  const { timeline, law } = desk;
  const tranches = plainClaims(desk).map(({ month, claims }): Tranche => {
    const date = timeline.monthEnds[month];
    const step = Math.max(law.deviation(month / 12) / POINTS_A_DEVIATION, 0.001);
    const excess = law.excessReturn(measure, timeline.forwardRate(0, date));
    const { first, weights } = law.moves(month / 12, step, measure, excess);
    const levels = levelsOf(first, weights.length, step);
    const strips = putStrikes.map(
      (strike) => new Shortfall(new Map([[strike * exp(timeline.logDiscounts[date]), 1]])),
    );
    const [paid, ...payoffs] = [claims, ...strips].map((strip) => levels.map((level) => strip.at(level)));
    const { means, weighted, covariance } = moments(weights, [levels, ...payoffs]);
    const holdings = regression(covariance)(weighted.map((row) => dot(row, paid)));
    return {
      month,
      units: holdings[0],
      bonds: dot(weights, paid) - dot(holdings, means),
      puts: strips.map((strip, i) => ({ strip, scale: 1, units: holdings[i + 1] })),
    };
  });
  return buyAndHold(desk, tranches);
}
