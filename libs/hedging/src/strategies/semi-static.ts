import { exp } from '#numerics';
import { gaussHermite } from '../gauss-hermite.js';
import type { SettingsOf } from '../settings.js';
import { buyAndHold, plainClaims, type Tranche } from './buy-and-hold.js';
import type { Desk, Strategy } from './strategy.js';

/**
 * Carr and Wu: until an earlier date, a put equals the puts to that date at every strike k, each weighted by its own
 * gamma then at a spot of k. Gauss-Hermite quadrature picks a few. What they pay is kept in cash.
 */
export function semiStaticHedge(desk: Desk, { optionMonths, strikes }: SettingsOf<'semi-static'>): Strategy {
  const { law } = desk;
  const nodes = gaussHermite(strikes);
  const tranches = plainClaims(desk).map(({ month, claims: strip }): Tranche => {
    const years = (month - optionMonths) / 12;
    const variance = law.cumulants()[1] * years;
    const tranche = { month: Math.min(month, optionMonths), units: 0, bonds: 0 };
    if (variance <= 0) return { ...tranche, puts: [{ strip, scale: 1, units: 1 }] };
    const scales = Float64Array.from(nodes, ({ node }) => exp(node * Math.sqrt(2 * variance) - variance / 2));
    // On a strike of 1, k × gamma at a spot of k is the gamma at a spot of 1 and a strike of 1/k.
    const { gamma } = law.greeks(
      'put',
      years,
      scales.map((scale) => 1 / scale),
    );
    const puts = nodes.map(({ node, weight }, j) => ({
      strip,
      scale: scales[j],
      units: gamma[j] * Math.sqrt(2 * Math.PI * variance) * exp(node * node) * weight,
    }));
    return { ...tranche, puts };
  });
  return buyAndHold(desk, tranches);
}
