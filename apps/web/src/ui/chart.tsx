import type { EChartsOption } from 'echarts';
import { BarChart, HeatmapChart, LineChart, ScatterChart } from 'echarts/charts';
import {
  GridComponent,
  LegendComponent,
  MarkLineComponent,
  TooltipComponent,
  VisualMapComponent,
} from 'echarts/components';
import { init, use } from 'echarts/core';
import { LabelLayout } from 'echarts/features';
import { CanvasRenderer } from 'echarts/renderers';
import { useEffect, useRef } from 'react';
import { compact, significant } from './format.js';
import { Panel, type PanelProps } from './layout.js';

use([
  BarChart,
  HeatmapChart,
  LineChart,
  ScatterChart,
  GridComponent,
  LegendComponent,
  MarkLineComponent,
  TooltipComponent,
  VisualMapComponent,
  LabelLayout,
  CanvasRenderer,
]);

export const BLUE = '#2f6690';
export const RED = '#b5483a';
export const GREEN = '#3f7d5c';
export const GREY = '#8794a1';

const BASE: EChartsOption = {
  animation: false,
  color: [
    BLUE,
    '#d08a2e',
    GREEN,
    RED,
    '#7a5c99',
    '#3aa0a8',
    GREY,
    '#a8793f',
    '#16324f',
    '#c2709a',
    '#7c9a3a',
  ],
  textStyle: { fontFamily: 'system-ui, sans-serif' },
  grid: { left: 16, right: 28, top: 36, bottom: 12, outerBoundsMode: 'same', outerBoundsContain: 'all' },
  // Drawn, not written as HTML: names come from users' files.
  tooltip: {
    renderMode: 'richText',
    confine: true,
    valueFormatter: (value) => (typeof value === 'number' ? significant(value) : String(value)),
  },
};

const named = (name?: string) => ({ name, nameLocation: 'middle' as const, nameGap: 26 });

export const valueAxis = (name?: string, scale = false) => ({
  type: 'value' as const,
  ...named(name),
  scale,
  axisLabel: { formatter: compact, hideOverlap: true },
  splitLine: { lineStyle: { color: '#edf0f3' } },
});
export const categoryAxis = (data: readonly (string | number)[], name?: string) => ({
  type: 'category' as const,
  ...named(name),
  data: [...data],
});
/** Names every bar of a half-width chart: a word a line, or at a slant where there are many. */
export const namedBars = (names: readonly string[]) => ({
  ...categoryAxis(names),
  axisLabel:
    names.length > 8
      ? { interval: 0, rotate: 45, width: 110, overflow: 'truncate' as const }
      : {
          interval: 0,
          lineHeight: 14,
          formatter: (name: string) => (name.length > 11 ? name.replace(' ', '\n') : name),
        },
});
export const legend = () => ({ type: 'scroll' as const, top: 4, itemWidth: 14, itemHeight: 8 });

export function Chart({
  option,
  height = 300,
  onPick,
  ...panel
}: PanelProps & { option: EChartsOption; height?: number; onPick?: (place: number) => void }) {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!element.current) return undefined;
    const chart = init(element.current);
    chart.setOption({ ...BASE, ...option });
    if (onPick) chart.on('click', ({ dataIndex }) => onPick(dataIndex));
    const observer = new ResizeObserver(() => chart.resize());
    observer.observe(element.current);
    return () => {
      observer.disconnect();
      chart.dispose();
    };
  }, [option]);
  return (
    <Panel {...panel}>
      <div ref={element} role="img" aria-label={`Chart: ${panel.title}`} style={{ height }} />
    </Panel>
  );
}
