import type { Schemas } from '../api/client.js';
import { BLUE, Chart, GREEN, RED, categoryAxis, valueAxis } from '../ui/chart.js';
import { compact, moneyFor, words } from '../ui/format.js';
import { Panels } from '../ui/layout.js';
import { Table } from '../ui/table.js';

const MEASURES = ['accountValue', 'guaranteeValue', 'bestEstimate'] as const;

type Analysis = Schemas['AnalysisOfChange'];

function Waterfall({
  analysis: { opening, steps, closing },
  measure,
}: {
  analysis: Analysis;
  measure: (typeof MEASURES)[number];
}) {
  const levels = steps.reduce(
    (all, step) => [...all, all[all.length - 1] + step[measure]],
    [opening[measure]],
  );
  const [least, most] = [Math.min(...levels), Math.max(...levels)];
  // Where the steps are small beside the totals, the axis stops short of zero.
  const margin = (most - least) / 2;
  const base = margin === 0 ? 0 : least > 0 ? Math.max(0, least - margin) : Math.min(0, most + margin);
  const bars = [
    { from: base, to: opening[measure], color: BLUE, value: opening[measure] },
    ...steps.map((step, i) => ({
      from: levels[i],
      to: levels[i + 1],
      color: step[measure] > 0 ? RED : GREEN,
      value: step[measure],
    })),
    { from: base, to: closing[measure], color: BLUE, value: closing[measure] },
  ];
  const stacked = { type: 'bar' as const, stack: 'steps', stackStrategy: 'all' as const, silent: true };
  return (
    <Chart
      title={words(measure)}
      note={`From last quarter to this${base === 0 ? '' : '; the axis does not start at zero'}`}
      option={{
        xAxis: {
          ...categoryAxis(['Opening', ...steps.map(({ step }) => words(step)), 'Closing']),
          axisLine: { onZero: false },
          axisLabel: { interval: 0, rotate: 30 },
        },
        yAxis: {
          ...valueAxis(),
          ...(base > 0 && { min: base }),
          ...(base < 0 && { max: base }),
          axisLabel: { formatter: compact, showMinLabel: base <= 0, showMaxLabel: base >= 0 },
        },
        series: [
          { ...stacked, itemStyle: { opacity: 0 }, data: bars.map(({ from, to }) => Math.min(from, to)) },
          {
            ...stacked,
            label: {
              show: true,
              position: 'top',
              formatter: ({ dataIndex }: { dataIndex: number }) =>
                compact(Math.round(100 * bars[dataIndex].value) / 100 + 0),
            },
            data: bars.map(({ from, to, color }) => ({ value: Math.abs(to - from), itemStyle: { color } })),
          },
        ],
      }}
    />
  );
}

export function Change({ analysis }: { analysis: Analysis }) {
  const { opening, steps, closing } = analysis;
  const money = moneyFor(closing.accountValue);
  const rows = [
    { step: 'opening', ...opening, standardError: null },
    ...steps,
    { step: 'closing', ...closing, standardError: null },
  ];
  return (
    <Panels>
      <Waterfall analysis={analysis} measure="bestEstimate" />
      <Waterfall analysis={analysis} measure="guaranteeValue" />
      <Table
        wide
        title="Analysis of change"
        note={`Over ${analysis.months} months`}
        rows={rows}
        rowClass={({ standardError }) => (standardError === null ? 'total' : undefined)}
        columns={(column) => [
          column.text('Step', (row) => words(row.step)),
          ...MEASURES.map((key) => column.figure(words(key), (row) => row[key], money)),
          column.figure('Its standard error', (row) => row.standardError, money),
        ]}
      />
    </Panels>
  );
}
