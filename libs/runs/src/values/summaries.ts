// Figures that come from the book's total in each scenario.
import { curveFrom, type CurveDefinition } from '#market';
import { estimateMean, expm1, quantile, tailRisk } from '#numerics';
import { bestEstimateOf, guaranteeValueOf, totalByScenario, type CashFlows } from '#policy';
import { mapValues } from '../common/records.js';
import type { YearSeries } from './compute.js';
import type { Totals, Values } from './figures.js';

export type ValueSeries = Record<keyof Values, Float64Array>;
type ByLevel = Record<string, number>;

export interface Risk {
  mean: number;
  var: ByLevel;
  cte: ByLevel;
  standardErrors: { mean: number; var: ByLevel; cte: ByLevel };
}

export type YearOfCashFlows = { year: number } & Record<
  keyof YearSeries,
  { mean: number; standardError: number; percentiles: ByLevel }
>;

export interface CurveReport {
  /** Annually compounded, by term. */
  spotRates: Record<string, number>;
  alpha?: number;
  lastLiquidForwardRate?: number;
}

const REPORTED_TERMS = [1, 2, 3, 4, 5, 7, 10, 15, 20, 25, 30, 35, 40, 50, 60, 100, 150];

export const valueSeries = (flows: CashFlows<Float64Array>, accountValue: number): ValueSeries => ({
  ...flows,
  guaranteeValue: totalByScenario(flows, guaranteeValueOf),
  bestEstimate: totalByScenario(flows, (each) => bestEstimateOf(each, accountValue)),
});

/** Each figure's mean change from the base, scenario by scenario. */
export const changesFrom = (base: ValueSeries, series: ValueSeries, drawSize: number) =>
  mapValues(series, (values, column) =>
    estimateMean(
      values.map((value, s) => value - base[column][s]),
      drawSize,
    ),
  );

/** The book under another model. Its totals are the base's plus the mean difference, so an equal model gives equal bits. */
export function modelValue(series: ValueSeries, base: ValueSeries, totals: Totals, drawSize: number) {
  const change = changesFrom(base, series, drawSize);
  const values = mapValues(change, ({ mean }, column) => totals[column] + mean);
  return {
    totals: {
      ...totals,
      ...values,
      standardError: estimateMean(series.guaranteeValue, drawSize).standardError,
    },
    difference: {
      guaranteeValue: change.guaranteeValue.mean,
      standardError: change.guaranteeValue.standardError,
    },
  };
}

export function riskOf(losses: Float64Array, levels: readonly number[], drawSize: number): Risk {
  const tails = tailRisk(losses, levels, drawSize);
  const byLevel = (field: keyof (typeof tails)[number]): ByLevel =>
    Object.fromEntries(levels.map((level, i) => [level, tails[i][field]]));
  const { mean, standardError } = estimateMean(losses, drawSize);
  return {
    mean,
    var: byLevel('var'),
    cte: byLevel('cte'),
    standardErrors: { mean: standardError, var: byLevel('varError'), cte: byLevel('cteError') },
  };
}

export const cashFlowsByYear = (
  years: readonly YearSeries[],
  percentiles: readonly number[],
  drawSize: number,
): YearOfCashFlows[] =>
  years.map((series, year) => ({
    year: year + 1,
    ...mapValues(series, (values) => {
      const sorted = values.toSorted();
      return {
        ...estimateMean(values, drawSize),
        percentiles: Object.fromEntries(percentiles.map((level) => [level, quantile(sorted, level)])),
      };
    }),
  }));

/** The estimate after all the draws, after half of them, a quarter, and so on down to eight. */
export function convergenceOf(
  values: Float64Array,
  drawSize: number,
): { scenarios: number; guaranteeValue: number; standardError: number }[] {
  const steps = [];
  for (let draws = values.length / drawSize; steps.length === 0 || draws >= 8; draws >>= 1) {
    const { mean, standardError } = estimateMean(values.subarray(0, draws * drawSize), drawSize);
    steps.unshift({ scenarios: draws * drawSize, guaranteeValue: mean, standardError });
  }
  return steps;
}

export function curveReport(definition: CurveDefinition): CurveReport {
  const curve = curveFrom(definition);
  return {
    spotRates: Object.fromEntries(
      REPORTED_TERMS.map((term) => [term, expm1(-curve.logDiscount(term) / term)]),
    ),
    ...('smithWilson' in definition && { alpha: definition.smithWilson.alpha }),
    ...('tail' in definition && {
      alpha: definition.tail.alpha,
      lastLiquidForwardRate: definition.tail.lastLiquidForwardRate,
    }),
  };
}
