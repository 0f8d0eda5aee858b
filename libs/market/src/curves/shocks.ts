import { InputError } from '#errors';
import { expm1, log1p } from '#numerics';
import { curveOf } from '../curve.js';
import type { Curve } from '../market.js';
import { curveFrom, type CurveDefinition } from './definition.js';
import { convergentLogDiscount, lastLiquidForwardRate, type Smoothing } from './forward-convergence.js';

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
  /** With this, the curve is extrapolated anew from its shocked liquid rates, and rounded as the supervisor's is. */
  readonly ufrShift?: number;
  /** For a curve that does not say how it was extrapolated. */
  readonly smoothing?: Smoothing;
}

export interface CurveShock {
  /** In the place of the base's curve. */
  readonly other?: CurveDefinition;
  /** Added to the continuously compounded zero rates. */
  readonly shift?: TermTable;
  readonly spot?: SpotShock;
}

/** The last term that a supervisor publishes. */
const LAST_TERM = 150;

const spotRate = (curve: Curve, years: number): number => expm1(-curve.logDiscount(years) / years);

/** The curve with these annually compounded spot rates. */
const ofSpots = (rateAt: (years: number) => number): Curve =>
  curveOf((years) => {
    if (years === 0) return 0;
    const rate = rateAt(years);
    if (!(rate > -1)) throw new InputError(`a shock takes the rate at ${years} years to ${rate}`);
    return -years * log1p(rate);
  });

const moved = (curve: Curve, { direction, relative, absolute = [], leastMove }: SpotShock): Curve =>
  ofSpots((years) => {
    const rate = spotRate(curve, years);
    const move = Math.max(rate * valueAtTerm(relative, years) + valueAtTerm(absolute, years), leastMove ?? 0);
    return direction === 'up' ? rate + move : rate - move;
  });

/**
 * Beyond the first smoothing point, the curve moves as its extrapolation does. One that does not say how it was made
 * lends its own rates as the liquid ones, and its last forward rate as the UFR.
 */
function extrapolated(definition: CurveDefinition, shock: SpotShock, ufrShift: number): Curve {
  const base = curveFrom(definition);
  const [liquid, smoothing, ufr] =
    'tail' in definition
      ? [curveFrom(definition.liquid), definition.tail, definition.tail.ufr]
      : [base, shock.smoothing, expm1(base.logDiscount(LAST_TERM - 1) - base.logDiscount(LAST_TERM))];
  if (!smoothing) return moved(base, shock);
  const [before, after] = [
    { rates: liquid, ufr },
    { rates: moved(liquid, shock), ufr: ufr + (shock.direction === 'up' ? ufrShift : -ufrShift) },
  ].map(({ rates, ufr }) => {
    const tail = { ...smoothing, ufr, lastLiquidForwardRate: lastLiquidForwardRate(rates, smoothing) };
    return (years: number): number => convergentLogDiscount(rates, tail, years);
  });
  return curveOf((years) => after(years) + (base.logDiscount(years) - before(years)));
}

/** To five decimals at whole years. Between them the change is spread evenly, so that forward rates do not jump. */
function rounded(curve: Curve): Curve {
  const changes = [0];
  const changeAt = (year: number): number =>
    (changes[year] ??=
      -year * log1p(Math.round(spotRate(curve, year) * 1e5) / 1e5) - curve.logDiscount(year));
  return curveOf((years) => {
    const year = Math.floor(years);
    return curve.logDiscount(years) + changeAt(year) + (years - year) * (changeAt(year + 1) - changeAt(year));
  });
}

/** The floor comes last, so it does not enter the extrapolation. */
function prescribedCurve(definition: CurveDefinition, shock: SpotShock): Curve {
  const { direction, floor, ufrShift } = shock;
  const base = curveFrom(definition);
  const curve =
    ufrShift === undefined ? moved(base, shock) : rounded(extrapolated(definition, shock, ufrShift));
  if (!floor || direction === 'up') return curve;
  return ofSpots((years) =>
    Math.max(spotRate(curve, years), Math.min(spotRate(base, years), valueAtTerm(floor, years))),
  );
}

export function shockedCurve(base: CurveDefinition, { other = base, shift, spot }: CurveShock): Curve {
  const curve = spot ? prescribedCurve(other, spot) : curveFrom(other);
  return shift ? curveOf((years) => curve.logDiscount(years) - years * valueAtTerm(shift, years)) : curve;
}

/**
 * A shocked basic curve, with what the volatility adjustment added to the unshocked one. Today's rules add it to the
 * annual spot rates; those that extrapolate again add it to the forward rates, as any other stress does.
 */
export function withAdjustmentOf(adjusted: Curve, basic: Curve, shocked: Curve, { spot }: CurveShock): Curve {
  if (spot && spot.ufrShift === undefined)
    return ofSpots((years) => spotRate(shocked, years) + spotRate(adjusted, years) - spotRate(basic, years));
  return curveOf(
    (years) => shocked.logDiscount(years) + adjusted.logDiscount(years) - basic.logDiscount(years),
  );
}

/** The curve that today's forward rates imply for `years` from now. */
export const forwardCurve = (curve: Curve, years: number): Curve =>
  years === 0 ? curve : curveOf((term) => curve.logDiscount(years + term) - curve.logDiscount(years));
