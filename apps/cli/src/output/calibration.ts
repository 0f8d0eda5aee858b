import type { CalibrationFigures, Estimate, Fit, SampleReport, Surface } from '#calibration';
import { decimal, table, whole } from './print.js';

const figure = (value: number): string => String(Number(value.toPrecision(4)));

function rankingTable({ data, fits }: CalibrationFigures): string {
  const unit = data.kind === 'quotes' ? 'vol points' : 'bp';
  const misfit = ({ rmse = 0, largestError = 0, kolmogorovSmirnov }: Fit): string[] =>
    kolmogorovSmirnov === undefined
      ? [decimal(rmse), decimal(largestError)]
      : [decimal(kolmogorovSmirnov, 4)];
  return table([
    [
      'Fit',
      'Log-likelihood',
      'AIC',
      'BIC',
      ...(data.kind === 'history' ? ['KS distance'] : [`RMSE, ${unit}`, 'Largest error']),
      'Converged',
      'Starts agreeing',
    ],
    ...[...fits]
      .sort((a, b) => a.rank - b.rank)
      .map((fit) => [
        fit.name,
        ...[fit.logLikelihood, fit.aic, fit.bic].map((value) => decimal(value)),
        ...misfit(fit),
        fit.converged ? 'yes' : 'no',
        `${fit.starts.agreeing} of ${fit.starts.tried}`,
      ]),
  ]);
}

const estimateCells = ({ name, value, standardError, interval, status }: Estimate): string[] => [
  name,
  figure(value),
  standardError === null ? status.replace('-', ' ') : figure(standardError),
  interval?.map(figure).join(' to ') ?? '',
];

const parameterTable = ({ fits, confidence }: CalibrationFigures): string =>
  table(
    [
      ['Fit', 'Parameter', 'Yearly value', 'Standard error', `${figure(100 * confidence)}% interval`],
      ...fits.flatMap(({ name, parameters }) =>
        parameters.map((estimate, i) => [i === 0 ? name : '', ...estimateCells(estimate)]),
      ),
    ],
    2,
  );

const TESTS = {
  jarqueBera: 'Normality (Jarque-Bera)',
  ljungBox: 'Autocorrelation (Ljung-Box)',
  ljungBoxSquared: 'The same, of squares',
};

const sampleSections = ({ frequency, from, dates, moments, tests }: SampleReport): string[] => [
  `${whole(dates.length)} ${frequency} log returns from ${from} to ${dates.at(-1)}: mean ${figure(moments.mean)}, deviation ${figure(moments.sd)}, ` +
    `skewness ${figure(moments.skewness)}, excess kurtosis ${figure(moments.excessKurtosis)}`,
  table([
    ['Test', 'Statistic', 'p-value'],
    ...(Object.keys(TESTS) as (keyof typeof TESTS)[]).map((key) => [
      TESTS[key],
      decimal(tests[key].statistic),
      decimal(tests[key].pValue, 4),
    ]),
  ]),
];

const surfaceSections = ({ smiles, dropped }: Surface): string[] => [
  table([
    ['Expiry', 'Years', 'Forward', 'Discount', 'Quotes'],
    ...smiles.map(({ expiry = '', years, forward, discount, strikes }) => [
      expiry,
      decimal(years, 3),
      decimal(forward),
      decimal(discount, 4),
      whole(strikes.length),
    ]),
  ]),
  ...(dropped.length > 0
    ? [table([['Dropped', 'Quotes'], ...dropped.map(({ reason, count }) => [reason, whole(count)])])]
    : []),
];

export const describeCalibration = (figures: CalibrationFigures): string[] => [
  ...(figures.sample ? sampleSections(figures.sample) : []),
  ...(figures.surface ? surfaceSections(figures.surface) : []),
  rankingTable(figures),
  parameterTable(figures),
];
