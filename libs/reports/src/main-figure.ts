// The one figure that stands for a run in a list.
import type { EntityFigures, HedgingFigures, ProjectionFigures, ValueAtRiskFigures } from '#runs';
import { level, written } from './formats.js';
import { sizeOf, type BookFigures } from './subject.js';

export interface MainFigure {
  readonly label: string;
  readonly value: number;
  /** As the report writes it. */
  readonly text: string;
}

const amount = (label: string, value: number, size = Math.abs(value)): MainFigure => ({
  label,
  value,
  text: written(value, 'money', size),
});

const ofCapital = ({ capital: { scr, ownFunds } }: Pick<EntityFigures, 'capital'>): MainFigure =>
  ownFunds.scrRatio === null
    ? amount('SCR', scr)
    : { label: 'SCR cover', value: ownFunds.scrRatio, text: written(ownFunds.scrRatio, 'percent') };

const ofValuation = (figures: BookFigures): MainFigure =>
  amount('Best estimate', figures.totals.bestEstimate, sizeOf(figures));

const KINDS: Readonly<Partial<Record<string, (figures: never) => MainFigure | null>>> = {
  valuation: ofValuation,
  stress: (figures: BookFigures) =>
    figures.stresses?.length
      ? amount('Worst loss', Math.max(...figures.stresses.map(({ loss }) => loss)), sizeOf(figures))
      : ofValuation(figures),
  capital: ofCapital,
  quarter: ofCapital,
  entity: ofCapital,
  projection({ paths }: ProjectionFigures) {
    const value = Math.min(...paths.map(({ lowestCover }) => lowestCover?.scrRatio ?? Infinity));
    return value < Infinity ? { label: 'Lowest SCR cover', value, text: written(value, 'percent') } : null;
  },
  hedging: ({ unhedged }: HedgingFigures) => amount('Mean loss, unhedged', unhedged.mean),
  'value-at-risk': ({ loss, horizon: { mainLevel } }: ValueAtRiskFigures) =>
    loss && amount(`VaR ${level(mainLevel)}`, loss.var[mainLevel]),
};

/** Null for a kind that has no such figure. */
export const mainFigure = (kind: string, figures: object): MainFigure | null =>
  KINDS[kind]?.(figures as never) ?? null;
