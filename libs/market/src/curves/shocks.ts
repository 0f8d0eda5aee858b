import { InputError } from '#errors';
import { expm1, log1p } from '#numerics';
import { curveOf } from '../curve.js';
import type { Curve } from '../market.js';
import { curveFrom, type CurveDefinition } from './definition.js';
import { convergentLogDiscount, lastLiquidForwardRate } from './forward-convergence.js';

/** Rows of a term in years and a value, by rising term. Linear between rows, and flat outside them. */
export type TermTable = readonly (readonly number[])[];

export function valueAtTerm(table: TermTable, years: number): number {
  const next = table.findIndex(([term]) => term >= years);
  if (next <= 0) return table.at(next)?.[1] ?? 0;
  const [[t0, v0], [t1, v1]] = [table[next - 1], table[next]];
  return v0 + ((v1 - v0) * (years - t0)) / (t1 - t0);
}

/** A supervisor's shock: the annual spot rate r moves, up or down, by max(r × relative + absolute, leastMove). */
export interface SpotShock {
  readonly direction: 'up' | 'down';
  readonly relative: TermTable;
  readonly absolute?: TermTable;
  readonly leastMove?: number;
  /** A fall stops here, and leaves a rate that is already lower where it is. */
  readonly floor?: TermTable;
  /** With this, a curve that converges to a UFR is extrapolated anew from its shocked liquid rates. */
  readonly ufrShift?: number;
}

export interface CurveShock {
  /** In the place of the base's curve. */
  readonly other?: CurveDefinition;
  /** Added to the continuously compounded zero rates. */
  readonly shift?: TermTable;
  readonly spot?: SpotShock;
}

function shockSpots(curve: Curve, shock: SpotShock): Curve {
  const { direction, relative, absolute = [], leastMove = 0, floor } = shock;
  return curveOf((years) => {
    if (years === 0) return 0;
    const rate = expm1(-curve.logDiscount(years) / years);
    const move = Math.max(rate * valueAtTerm(relative, years) + valueAtTerm(absolute, years), leastMove);
    const lowest = floor ? Math.min(rate, valueAtTerm(floor, years)) : -Infinity;
    const shocked = direction === 'up' ? rate + move : Math.max(rate - move, lowest);
    if (!(shocked > -1)) throw new InputError(`a shock takes the rate at ${years} years to ${shocked}`);
    return -years * log1p(shocked);
  });
}

function prescribedCurve(definition: CurveDefinition, shock: SpotShock): Curve {
  if (shock.ufrShift === undefined || !('tail' in definition))
    return shockSpots(curveFrom(definition), shock);
  const liquid = shockSpots(curveFrom(definition.liquid), shock);
  const { ufr, firstSmoothingPoint, weights = [[firstSmoothingPoint, 1]] } = definition.tail;
  const tail = {
    ...definition.tail,
    ufr: ufr + (shock.direction === 'up' ? shock.ufrShift : -shock.ufrShift),
    lastLiquidForwardRate: lastLiquidForwardRate(liquid, firstSmoothingPoint, weights),
  };
  return curveOf((years) => convergentLogDiscount(liquid, tail, years));
}

export function shockedCurve(base: CurveDefinition, { other = base, shift, spot }: CurveShock): Curve {
  const curve = spot ? prescribedCurve(other, spot) : curveFrom(other);
  return shift ? curveOf((years) => curve.logDiscount(years) - years * valueAtTerm(shift, years)) : curve;
}

/** The curve that today's forward rates imply for `years` from now. */
export const forwardCurve = (curve: Curve, years: number): Curve =>
  years === 0 ? curve : curveOf((term) => curve.logDiscount(years + term) - curve.logDiscount(years));
