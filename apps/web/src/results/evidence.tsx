import type { Result } from '../api/client.js';
import { BLUE, Chart, GREY, RED, categoryAxis, legend, valueAxis } from '../ui/chart.js';
import { decimal, whole, words } from '../ui/format.js';
import { Panels, Verdict } from '../ui/layout.js';
import { Table } from '../ui/table.js';

export function Evidence({
  evidence: { passed, threshold, tests, convergence },
}: Pick<Result<'valuation'>, 'evidence'>) {
  const martingales = tests.filter(({ test }) => test !== 'put');
  const names = [...new Set(martingales.map(({ index }) => index))];
  const limit = Math.ceil(threshold + 0.5);
  const band = (errors: number) =>
    convergence.map((step) => step.guaranteeValue + errors * step.standardError);
  return (
    <>
      <div className={passed ? 'notice good' : passed === null ? 'notice' : 'notice bad'} role="status">
        {passed === null
          ? 'One draw cannot be tested.'
          : `The scenarios ${passed ? 'pass' : 'fail'} their tests, at a threshold of ${decimal(1)(threshold)} standard errors.`}
      </div>
      <Panels>
        <Chart
          title="Martingale tests"
          note="Distance from 1, in standard errors"
          option={{
            legend: legend(),
            xAxis: { ...valueAxis('Years'), axisLine: { onZero: false } },
            yAxis: {
              ...valueAxis(),
              min: ({ min }) => Math.min(Math.floor(min), -limit),
              max: ({ max }) => Math.max(Math.ceil(max), limit),
            },
            series: names.map((name, i) => ({
              type: 'line',
              name: name ?? 'Deflator',
              symbolSize: 4,
              data: martingales
                .filter(({ index }) => index === name)
                .map(({ years, simulated, standardError }) => [
                  years,
                  standardError > 1e-12 ? (simulated - 1) / standardError : 0,
                ]),
              markLine:
                i > 0
                  ? undefined
                  : {
                      symbol: 'none',
                      silent: true,
                      label: { show: false },
                      lineStyle: { color: RED },
                      data: [{ yAxis: threshold }, { yAxis: -threshold }],
                    },
            })),
          }}
        />
        <Chart
          title="Convergence"
          note="Guarantee value, and two standard errors each way"
          option={{
            xAxis: categoryAxis(
              convergence.map(({ scenarios }) => whole(scenarios)),
              'Scenarios',
            ),
            yAxis: valueAxis(undefined, true),
            series: [
              { type: 'line', color: BLUE, data: band(0) },
              ...[-2, 2].map((errors) => ({
                type: 'line' as const,
                color: GREY,
                showSymbol: false,
                lineStyle: { type: 'dashed' as const, width: 1 },
                data: band(errors),
              })),
            ],
          }}
        />
        <Table
          wide
          title="Scenario tests"
          note="Prices of 1; puts are struck at the forward"
          rows={tests}
          columns={(column) => [
            column.text('Test', (row) => words(row.test)),
            column.text('Index', (row) => row.index),
            column.figure('Years', (row) => row.years, decimal(1)),
            column.figure('Simulated', (row) => row.simulated, decimal(5)),
            column.figure('Exact', (row) => row.expected, decimal(5)),
            column.figure('Standard error', (row) => row.standardError, decimal(5)),
            column.text(
              'Verdict',
              (row) => String(row.passed ?? ''),
              (row) =>
                row.passed !== undefined && (
                  <Verdict good={row.passed}>{row.passed ? 'pass' : 'fail'}</Verdict>
                ),
            ),
          ]}
        />
      </Panels>
    </>
  );
}
