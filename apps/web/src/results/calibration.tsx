import type { Result, Schemas } from '../api/client.js';
import { Chart, GREY, categoryAxis, legend, valueAxis } from '../ui/chart.js';
import { decimal, level, significant, whole, words } from '../ui/format.js';
import { Filter, Panels, Verdict, useAddress } from '../ui/layout.js';
import { Warnings } from '../ui/states.js';
import { Table } from '../ui/table.js';

type Fit = Schemas['Fit'];

const zip = (xs: readonly number[], ys: readonly number[] = []): number[][] => ys.map((y, i) => [xs[i], y]);
const shares = (name?: string) => ({
  ...valueAxis(name, true),
  axisLine: { onZero: false },
  axisLabel: { formatter: level, hideOverlap: true },
});

function History({ sample, fit }: { sample: Schemas['SampleReport']; fit: Fit }) {
  const { qq, histogram, dates, tests } = sample;
  return (
    <>
      {fit.quantiles && (
        <Chart
          title="QQ plot"
          note={`Log returns against ${fit.name}`}
          height={260}
          option={{
            xAxis: shares('Model'),
            yAxis: shares(),
            series: [
              {
                type: 'line',
                color: GREY,
                showSymbol: false,
                silent: true,
                lineStyle: { width: 1 },
                data: zip(fit.quantiles, fit.quantiles),
              },
              { type: 'scatter', symbolSize: 5, data: zip(fit.quantiles, qq.quantiles) },
            ],
          }}
        />
      )}
      <Chart
        title="Density"
        height={260}
        option={{
          legend: legend(),
          xAxis: shares('Log return'),
          yAxis: { ...valueAxis(), axisLine: { onZero: false } },
          series: [
            {
              type: 'bar',
              name: 'History',
              color: '#c3d0dc',
              barWidth: '90%',
              data: zip(histogram.centres, histogram.density),
            },
            { type: 'line', name: fit.name, showSymbol: false, data: zip(histogram.centres, fit.density) },
          ],
        }}
      />
      {fit.regimes && (
        <Chart
          wide
          title="Chance of regime 2"
          note="Smoothed"
          height={180}
          option={{
            xAxis: categoryAxis(dates),
            yAxis: { ...shares(), min: 0, max: 1 },
            series: [
              {
                type: 'line',
                showSymbol: false,
                lineStyle: { width: 1 },
                areaStyle: { opacity: 0.3 },
                data: fit.regimes.smoothed,
              },
            ],
          }}
        />
      )}
      <Table
        title="Tests of the returns"
        rows={
          [
            ['Normality (Jarque-Bera)', tests.jarqueBera],
            ['Autocorrelation (Ljung-Box)', tests.ljungBox],
            ['The same, of squares', tests.ljungBoxSquared],
          ] as const
        }
        columns={(column) => [
          column.text('Test', ([name]) => name),
          column.figure('Statistic', ([, test]) => test.statistic, decimal(2)),
          column.figure('p-value', ([, test]) => test.pValue, decimal(4)),
        ]}
      />
    </>
  );
}

function Smiles({ surface: { smiles, dropped }, fit }: { surface: Schemas['Surface']; fit: Fit }) {
  let quote = 0;
  const series = smiles.flatMap(({ years, forward, strikes, volatilities }) => {
    const [name, moneyness] = [`${decimal(2)(years)}y`, strikes.map((strike) => strike / forward)];
    // Errors are in points, and run through the smiles in order.
    const fitted = volatilities.map((volatility) => volatility + (fit.errors?.[quote++] ?? NaN) / 100);
    return [
      { type: 'scatter' as const, name, symbolSize: 5, data: zip(moneyness, volatilities) },
      {
        type: 'line' as const,
        name,
        showSymbol: false,
        lineStyle: { width: 1.2 },
        data: zip(moneyness, fitted),
      },
    ];
  });
  return (
    <>
      <Chart
        wide
        title="Smiles"
        note={`Implied volatility: quotes as points, and ${fit.name} as lines`}
        height={340}
        option={{ legend: legend(), xAxis: shares('Strike over forward'), yAxis: shares(), series }}
      />
      <Table
        title="Quotes dropped"
        rows={dropped}
        columns={(column) => [
          column.text('Reason', (row) => row.reason),
          column.figure('Quotes', (row) => row.count, whole),
        ]}
      />
    </>
  );
}

export function Calibration({
  result: { fits, sample, surface, swaptions, confidence },
}: {
  result: Result<'calibration'>;
}) {
  const ranked = fits.toSorted((a, b) => a.rank - b.rank);
  const [address] = useAddress();
  const fit = ranked.find(({ name }) => name === address.fit) ?? ranked[0];
  return (
    <>
      <div className="filters">
        <Filter name="fit" label="Show the fit of" options={ranked.map(({ name }) => [name, name])} />
      </div>
      <Warnings title="Notes on this fit" warnings={fit.notes} />
      <Panels>
        <Table
          title="Ranking"
          note="By AIC"
          rows={ranked}
          rowClass={(row) => (row === fit ? 'total' : undefined)}
          columns={(column) => [
            column.text('Model', (row) => row.name),
            sample
              ? column.figure('Log-likelihood', (row) => row.logLikelihood, decimal(2))
              : column.figure(surface ? 'RMSE, points' : 'RMSE, bp', (row) => row.rmse, decimal(3)),
            column.figure('AIC', (row) => row.aic, decimal(1)),
            column.figure('BIC', (row) => row.bic, decimal(1)),
            column.text(
              'Converged',
              (row) => String(row.converged),
              (row) => <Verdict good={row.converged}>{row.converged ? 'yes' : 'no'}</Verdict>,
            ),
          ]}
        />
        <Table
          title="Parameters"
          note={`Of ${fit.name}, with ${level(confidence)} intervals`}
          rows={fit.parameters}
          columns={(column) => [
            column.text(
              'Name',
              (row) =>
                row.name +
                (row.status === 'estimated' ? '' : ` (${words(row.status).toLowerCase().replace('-', ' ')})`),
            ),
            column.figure('Estimate', (row) => row.value, decimal(4)),
            column.figure('Standard error', (row) => row.standardError, decimal(5)),
            column.figure('From', (row) => row.interval?.[0], decimal(4)),
            column.figure('To', (row) => row.interval?.[1], decimal(4)),
          ]}
        />
        {sample && <History sample={sample} fit={fit} />}
        {surface && <Smiles surface={surface} fit={fit} />}
        {swaptions && (
          <Table
            title="Swaptions"
            rows={swaptions.map((swaption, i) => ({ ...swaption, error: fit.errors?.[i] }))}
            columns={(column) => [
              column.figure('Expiry', (row) => row.expiry, significant),
              column.figure('Tenor', (row) => row.tenor, significant),
              column.figure('Normal volatility, bp', (row) => 10_000 * row.normalVolatility, decimal(1)),
              column.figure('Error, bp', (row) => row.error, decimal(2)),
            ]}
          />
        )}
      </Panels>
    </>
  );
}
