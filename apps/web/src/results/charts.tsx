import type { ReactNode } from 'react';
import type { Schemas } from '../api/client.js';
import { BLUE, Chart, GREEN, GREY, RED, categoryAxis, legend, valueAxis } from '../ui/chart.js';
import { level } from '../ui/format.js';

const TONES = { total: BLUE, adverse: RED, favourable: GREEN };

export function Bars({ title, bars }: Schemas['ShownBars']) {
  // Each bar stands on a hidden one, which reaches from zero to its lower end.
  const stacked = {
    type: 'bar',
    stack: 'bars',
    stackStrategy: 'all',
    silent: true,
    barMaxWidth: 22,
  } as const;
  return (
    <Chart
      title={title}
      height={Math.max(160, 70 + 24 * bars.length)}
      option={{
        xAxis: { ...valueAxis(), boundaryGap: [0, '20%'] },
        yAxis: {
          ...categoryAxis(bars.map(({ label }) => label)),
          inverse: true,
          axisLine: { onZero: false },
          axisLabel: { interval: 0, width: 200, overflow: 'truncate' },
        },
        series: [
          { ...stacked, itemStyle: { opacity: 0 }, data: bars.map(({ from, to }) => Math.min(from, to)) },
          {
            ...stacked,
            label: {
              show: true,
              position: 'right',
              formatter: ({ dataIndex }: { dataIndex: number }) => bars[dataIndex].text,
            },
            data: bars.map(({ from, to, tone }) => ({
              value: Math.abs(to - from),
              itemStyle: { color: TONES[tone] },
            })),
          },
        ],
      }}
    />
  );
}

const axisOf = ({ label, unit, tight }: Schemas['PlotAxis'] = {}) => ({
  ...valueAxis(label, tight),
  axisLine: { onZero: false },
  ...(unit && { axisLabel: { formatter: unit === 'percent' ? level : String, hideOverlap: true } }),
  ...(unit === 'year' && { minInterval: 1 }),
});

function seriesOf({ label, style, points: data }: Schemas['PlotSeries']) {
  const common = { name: label || undefined, data, ...(!label && { color: GREY }) };
  if (style === 'points')
    return { ...common, type: 'scatter' as const, symbolSize: data.length > 1 ? 5 : 11 };
  if (style === 'columns')
    return { ...common, type: 'bar' as const, barWidth: '90%', itemStyle: { opacity: 0.5 } };
  const lineStyle = style === 'guide' ? { type: 'dashed' as const, width: 1.2 } : { width: 1.6 };
  return { ...common, type: 'line' as const, showSymbol: data.length < 2, lineStyle };
}

export const Plot = ({ title, note, x, y, series, actions }: Schemas['Plot'] & { actions?: ReactNode }) => (
  <Chart
    title={title}
    note={note}
    actions={actions}
    option={{
      legend: { ...legend(), show: series.length > 1 },
      xAxis: axisOf(x),
      yAxis: axisOf(y),
      series: series.map(seriesOf),
    }}
  />
);
