import type { Fit, SampleReport, Surface } from '#calibration';
import type { CalibrationFigures } from '#runs';
import {
  everywhere,
  EVERYWHERE,
  notes,
  pick,
  series,
  table,
  text,
  type Block,
  type Section,
} from '../document.js';
import { level, words, written } from '../formats.js';
import type { ReportSubject } from '../subject.js';
import { warnings } from './summary.js';

const CRITERIA = ['logLikelihood', 'aic', 'bic'] as const;
const MOMENTS = {
  mean: 'Mean',
  sd: 'Standard deviation',
  skewness: 'Skewness',
  excessKurtosis: 'Excess kurtosis',
};
const TESTS = {
  jarqueBera: 'Normality (Jarque-Bera)',
  ljungBox: 'Autocorrelation (Ljung-Box)',
  ljungBoxSquared: 'The same, of squares',
};

const keysOf = <Key extends string>(labels: Record<Key, string>): Key[] => Object.keys(labels) as Key[];

function ranking({ data }: CalibrationFigures, fits: readonly Fit[]): Block {
  const unit = data.kind === 'quotes' ? 'points' : 'bp';
  const ofHistory = data.kind === 'history';
  return table(
    'Ranking, by AIC',
    [
      text(),
      ...CRITERIA,
      ...(ofHistory
        ? ['kolmogorovSmirnov']
        : ([
            [`RMSE, ${unit}`, 'decimal'],
            [`Largest error, ${unit}`, 'decimal'],
          ] as const)),
      text('Converged'),
      text('Starts agreeing'),
    ],
    fits.map((fit) => [
      fit.name,
      ...pick(fit, CRITERIA),
      ...(ofHistory ? [fit.kolmogorovSmirnov] : [fit.rmse, fit.largestError]),
      fit.converged ? 'yes' : 'NO',
      `${fit.starts.agreeing} of ${fit.starts.tried}`,
    ]),
  );
}

const returns = ({ frequency, from, dates, moments, tests }: SampleReport): Block[] => [
  table(
    `${written(dates.length, 'count')} ${frequency} log returns from ${from} to ${dates.at(-1)}`,
    [text('Moment'), ['Value', 'significant']],
    keysOf(MOMENTS).map((key) => [MOMENTS[key], moments[key]]),
  ),
  table(
    'Tests of the returns',
    [text(), ['Statistic', 'decimal'], ['p-value', 'factor']],
    keysOf(TESTS).map((key) => [TESTS[key], tests[key].statistic, tests[key].pValue]),
  ),
];

const quotes = ({ smiles, dropped }: Surface): Block[] => [
  table(
    'Quotes used',
    [
      text('Expiry'),
      ['Years', 'factor'],
      ['Forward', 'decimal'],
      ['Discount', 'factor'],
      ['Quotes', 'count'],
    ],
    smiles.map(({ expiry, years, forward, discount, strikes }) => [
      expiry,
      years,
      forward,
      discount,
      strikes.length,
    ]),
  ),
  table(
    'Quotes dropped',
    [text(), ['Quotes', 'count']],
    dropped.map(({ reason, count }) => [reason, count]),
  ),
];

/** 2020-07-02 as 2020.5. */
const yearOf = (date: string): number => 1970 + Date.parse(date) / (365.25 * 86_400_000);

function historyCharts({ qq, histogram, dates }: SampleReport, fit: Fit): (Block | undefined)[] {
  const percent = { unit: 'percent', tight: true } as const;
  return [
    fit.quantiles && {
      type: 'plot',
      title: 'QQ plot',
      note: 'the history’s log returns against the model’s',
      x: { label: 'Model', ...percent },
      y: percent,
      series: [
        series('', 'guide', fit.quantiles, fit.quantiles),
        series('History', 'points', fit.quantiles, qq.quantiles),
      ],
    },
    {
      type: 'plot',
      title: 'Density',
      x: { label: 'Log return', ...percent },
      series: [
        series('History', 'columns', histogram.centres, histogram.density),
        series(fit.name, 'line', histogram.centres, fit.density),
      ],
    },
    fit.regimes && {
      type: 'plot',
      title: 'Chance of regime 2',
      note: 'smoothed',
      x: { label: 'Year', unit: 'year', tight: true },
      y: { unit: 'percent' },
      series: [series('Regime 2', 'line', dates.map(yearOf), fit.regimes.smoothed)],
    },
  ];
}

function smileChart({ smiles }: Surface, { errors }: Fit): Block {
  let quote = 0;
  return {
    type: 'plot',
    title: 'Smiles',
    note: 'implied volatility, with quotes as points and the fit as lines',
    x: { label: 'Strike over forward', unit: 'percent', tight: true },
    y: { unit: 'percent', tight: true },
    series: smiles.flatMap(({ years, forward, strikes, volatilities }) => {
      const [label, moneyness] = [`${written(years, 'decimal')}y`, strikes.map((strike) => strike / forward)];
      // Errors are in points, and run through the smiles in order.
      const fitted = errors && volatilities.map((volatility) => volatility + errors[quote++] / 100);
      return [series(label, 'points', moneyness, volatilities), series(label, 'line', moneyness, fitted)];
    }),
  };
}

function detail({ confidence, sample, surface, swaptions = [] }: CalibrationFigures, fit: Fit): Section {
  const columns = ['Yearly value', 'Standard error', `${level(confidence)} from`, 'to'];
  return {
    title: `Fit ${fit.rank}: ${fit.name}`,
    sheet: `Fit ${fit.rank}`,
    tab: 'fits',
    choice: { of: 'fit', name: fit.name },
    blocks: [
      everywhere(
        table(
          `Parameters of ${fit.name}`,
          [text(), ...columns.map((label) => [label, 'significant'] as const)],
          fit.parameters.map(({ name, value, standardError, interval, status }) => [
            name,
            value,
            standardError ?? words(status.replace('-', ' ')),
            ...(interval ?? []),
          ]),
        ),
      ),
      notes('Notes on this fit', fit.notes),
      ...(sample ? historyCharts(sample, fit) : []),
      surface && smileChart(surface, fit),
      table(
        'Swaptions',
        [
          ['Expiry', 'significant'],
          ['Tenor', 'significant'],
          ['Normal volatility, bp', 'decimal'],
          ['Model less market, bp', 'decimal'],
        ],
        swaptions.map(({ expiry, tenor, normalVolatility }, i) => [
          expiry,
          tenor,
          10_000 * normalVolatility,
          fit.errors?.[i],
        ]),
      ),
    ],
  };
}

export function calibration(subject: ReportSubject<CalibrationFigures>): Section[] {
  const { figures } = subject;
  const { sample, surface } = figures;
  const fits = figures.fits.toSorted((a, b) => a.rank - b.rank);
  const overview = { tab: 'fits', shownIn: EVERYWHERE } as const;
  return [
    { ...overview, title: 'Summary', blocks: [ranking(figures, fits), warnings(subject)] },
    {
      ...overview,
      title: 'Data',
      blocks: [...(sample ? returns(sample) : []), ...(surface ? quotes(surface) : [])],
    },
    ...fits.map((fit) => detail(figures, fit)),
  ];
}
