import { InputError } from '#errors';
import { curveOf, flatCurve, zeroCurve, type ZeroRates } from '../curve.js';
import type { Curve } from '../market.js';
import { bootstrap } from './bootstrap.js';
import {
  convergentLogDiscount,
  lastLiquidForwardRate,
  type ForwardConvergence,
} from './forward-convergence.js';
import { instrumentsOf, type RateQuotes } from './instruments.js';
import {
  convergentSmithWilson,
  fitSmithWilson,
  smithWilsonLogDiscount,
  type SmithWilson,
} from './smith-wilson.js';

/** A fitted curve as plain data, so that it can be stored with a run. */
export type CurveDefinition =
  | { readonly flatRate: number }
  | ZeroRates
  | { readonly smithWilson: SmithWilson }
  | { readonly liquid: CurveDefinition; readonly tail: ForwardConvergence };

export type Extrapolation =
  | {
      readonly method: 'smith-wilson';
      readonly ufr: number;
      /** The last quote's term unless given. */
      readonly lastLiquidPoint?: number;
      /** max(lastLiquidPoint + 40, 60) unless given. */
      readonly convergencePoint?: number;
      /** Searched for unless given. */
      readonly alpha?: number;
    }
  | {
      readonly method: 'forward-convergence';
      readonly ufr: number;
      readonly alpha: number;
      readonly firstSmoothingPoint: number;
      /** By term. */
      readonly weights: Readonly<Record<string, number>>;
    };

export function curveFrom(definition: CurveDefinition): Curve {
  if ('flatRate' in definition) return flatCurve(definition.flatRate);
  if ('terms' in definition) return zeroCurve(definition);
  if ('tail' in definition) {
    const liquid = curveFrom(definition.liquid);
    return curveOf((years) => convergentLogDiscount(liquid, definition.tail, years));
  }
  // Each point costs a sum over the dates, and a projection asks for the same few again and again.
  const known = new Map<number, number>();
  return curveOf((years) => {
    let value = known.get(years);
    if (value === undefined)
      known.set(years, (value = smithWilsonLogDiscount(definition.smithWilson, years)));
    return value;
  });
}

function liquidRates(quotes: RateQuotes): ZeroRates {
  const { type, terms, rates, compounding = 'continuous', creditRiskAdjustment = 0 } = quotes;
  if (type !== 'zero') return bootstrap(instrumentsOf(quotes));
  return { terms, rates: rates.map((rate) => rate - creditRiskAdjustment), compounding };
}

/** With no extrapolation, the last forward rate holds for ever. */
export function fitCurve(quotes: RateQuotes, extrapolation?: Extrapolation): CurveDefinition {
  if (!extrapolation) return liquidRates(quotes);
  const lastTerm = quotes.terms.at(-1) ?? 0;
  if (extrapolation.method === 'forward-convergence') {
    const { ufr, alpha, firstSmoothingPoint } = extrapolation;
    const weights = Object.entries(extrapolation.weights).map(
      ([term, weight]) => [Number(term), weight] as const,
    );
    weights.sort(([a], [b]) => a - b);
    const farthest = Math.max(firstSmoothingPoint, ...weights.map(([term]) => term));
    if (farthest > lastTerm)
      throw new InputError(`the extrapolation needs rates to ${farthest} years, but they end at ${lastTerm}`);
    const liquid = liquidRates(quotes);
    const previousLiquidTerm = quotes.terms.findLast((term) => term <= firstSmoothingPoint - 1);
    const smoothing = { alpha, firstSmoothingPoint, previousLiquidTerm, weights };
    const llfr = lastLiquidForwardRate(zeroCurve(liquid), smoothing);
    return { liquid, tail: { ...smoothing, ufr, lastLiquidForwardRate: llfr } };
  }
  const {
    ufr,
    alpha,
    lastLiquidPoint = lastTerm,
    convergencePoint = Math.max(lastLiquidPoint + 40, 60),
  } = extrapolation;
  const instruments = instrumentsOf(quotes).filter(({ term }) => term <= lastLiquidPoint);
  if (instruments.length === 0)
    throw new InputError(`there is no rate up to the last liquid point, ${lastLiquidPoint} years`);
  if (convergencePoint <= lastLiquidPoint)
    throw new InputError('the convergence point must be after the last liquid point');
  return {
    smithWilson:
      alpha === undefined
        ? convergentSmithWilson(instruments, ufr, convergencePoint)
        : fitSmithWilson(instruments, ufr, alpha),
  };
}
