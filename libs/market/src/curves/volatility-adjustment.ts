import { expm1, log1p } from '#numerics';
import type { ZeroRates } from '../curve.js';
import { curveFrom, fitCurve, type CurveDefinition } from './definition.js';

function annualRates(definition: CurveDefinition, terms: readonly number[], added: number): ZeroRates {
  const curve = curveFrom(definition);
  const rates = terms.map((term) => expm1(-curve.logDiscount(term) / term) + added);
  return { terms, rates, compounding: 'annual' };
}

const positive = (terms: readonly number[]): number[] => terms.filter((term) => term > 0);

/** The curve with a volatility adjustment on its liquid part, extrapolated again. One with no tail takes it at every term. */
export function adjustedCurve(basic: CurveDefinition, adjustment: number): CurveDefinition {
  if ('flatRate' in basic) return { flatRate: log1p(expm1(basic.flatRate) + adjustment) };
  if ('terms' in basic) return annualRates(basic, positive(basic.terms), adjustment);
  if ('smithWilson' in basic) {
    const { ufr, dates } = basic.smithWilson;
    const last = Math.max(...dates);
    const years = Array.from({ length: Math.ceil(last) }, (_, i) => Math.min(i + 1, last));
    return fitCurve(
      { type: 'zero', ...annualRates(basic, years, adjustment) },
      { method: 'smith-wilson', ufr },
    );
  }
  // ln(1 + VA) is added to the forward rates up to the first smoothing point, so only that point's weight of it reaches the LLFR.
  const { liquid, tail } = basic;
  const { firstSmoothingPoint: point, weights = [[point, 1]] } = tail;
  const [force, curve] = [log1p(adjustment), curveFrom(liquid)];
  const terms = [...positive('terms' in liquid ? liquid.terms : []).filter((term) => term < point), point];
  const weight = weights.find(([term]) => term === point)?.[1] ?? 0;
  return {
    liquid: { terms, rates: terms.map((term) => force - curve.logDiscount(term) / term) },
    tail: { ...tail, lastLiquidForwardRate: tail.lastLiquidForwardRate + weight * force },
  };
}
