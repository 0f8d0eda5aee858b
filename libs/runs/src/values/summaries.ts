// Figures that come from the book's total in each scenario.
import { curveFrom, type CurveDefinition } from '#market';
import { estimateMean, expm1, quantile, tailRisk } from '#numerics';
import { YEARLY_FIGURES } from './compute.js';
import { VALUE_COLUMNS, valuesOf, type Totals, type Values } from './figures.js';

export type ValueSeries = Record<keyof Values, Float64Array>;
type ByLevel = Record<string, number>;

export interface Risk {
  mean: number;
  var: ByLevel;
  cte: ByLevel;
  standardErrors: { mean: number; var: ByLevel; cte: ByLevel };
}

export type YearOfCashFlows = { year: number } & Record<
  (typeof YEARLY_FIGURES)[number],
  { mean: number; standardError: number; percentiles: ByLevel }
>;

export interface CurveReport {
  /** Annually compounded, by term. */
  spotRates: Record<string, number>;
  alpha?: number;
  lastLiquidForwardRate?: number;
}

const REPORTED_TERMS = [1, 2, 3, 4, 5, 7, 10, 15, 20, 25, 30, 35, 40, 50, 60, 100, 150];

const mapValues = <Value>(of: (column: keyof Values) => Value): Record<keyof Values, Value> =>
  Object.fromEntries(VALUE_COLUMNS.map((column) => [column, of(column)])) as Record<keyof Values, Value>;

/** From the series of each cash flow. */
export function valueSeries(
  [claims, riderFees, baseFees, expenses]: readonly Float64Array[],
  accountValue: number,
): ValueSeries {
  const derived = (column: keyof Values): Float64Array =>
    claims.map(
      (_, s) =>
        valuesOf(
          { claims: claims[s], riderFees: riderFees[s], baseFees: baseFees[s], expenses: expenses[s] },
          accountValue,
        )[column],
    );
  return {
    claims,
    riderFees,
    baseFees,
    expenses,
    guaranteeValue: derived('guaranteeValue'),
    bestEstimate: derived('bestEstimate'),
  };
}

export const standardErrorsOf = (series: ValueSeries, drawSize: number): Values =>
  mapValues((column) => estimateMean(series[column], drawSize).standardError);

/** The book under another model. Its totals are the base's plus the mean difference, so an equal model gives equal bits. */
export function modelValue(series: ValueSeries, base: ValueSeries, totals: Totals, drawSize: number) {
  const change = mapValues((column) =>
    estimateMean(
      series[column].map((value, s) => value - base[column][s]),
      drawSize,
    ),
  );
  const values = mapValues((column) => totals[column] + change[column].mean);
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

/** `series` holds every year of the first figure, then of the next. */
export function cashFlowsByYear(
  series: readonly Float64Array[],
  percentiles: readonly number[],
  drawSize: number,
): YearOfCashFlows[] {
  const years = series.length / YEARLY_FIGURES.length;
  return Array.from({ length: years }, (_, year) => {
    const figures = YEARLY_FIGURES.map((figure, i) => {
      const values = series[i * years + year];
      const sorted = values.toSorted();
      return [
        figure,
        {
          ...estimateMean(values, drawSize),
          percentiles: Object.fromEntries(percentiles.map((level) => [level, quantile(sorted, level)])),
        },
      ];
    });
    return { year: year + 1, ...Object.fromEntries(figures) } as YearOfCashFlows;
  });
}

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
