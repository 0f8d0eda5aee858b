import { useQuery } from '@tanstack/react-query';
import { api, dataOf, type Schemas } from '../api/client.js';
import { BLUE, Chart, categoryAxis, valueAxis } from '../ui/chart.js';
import { level, whole, words } from '../ui/format.js';
import { Download, Loaded } from '../ui/states.js';
import { Plot } from './charts.js';

type Year = Schemas['YearOfCashFlows'];

const BINS = 40;
const LONGEST_PAGE = 10_000;

export function Fan({ years, flow }: { years: readonly Year[]; flow: 'claims' | 'riderFees' }) {
  const levels = Object.keys(years[0][flow].percentiles).sort((a, b) => Number(a) - Number(b));
  const at = (i: number): number[] => years.map((year) => year[flow].percentiles[levels[i]] ?? 0);
  // Each band is stacked on the one below, and is darker towards the middle.
  const bands = levels.map((_, i) => ({
    type: 'line' as const,
    stack: 'fan',
    silent: true,
    showSymbol: false,
    lineStyle: { opacity: 0 },
    areaStyle: { color: BLUE, opacity: 0.14 * Math.min(i, levels.length - i) },
    data: at(i).map((value, year) => value - at(i - 1)[year]),
  }));
  return (
    <Chart
      title={`${words(flow)} by year`}
      note={`Mean, and percentiles from ${level(levels[0])} to ${level(levels[levels.length - 1])}`}
      option={{
        xAxis: {
          ...categoryAxis(
            years.map(({ year }) => year),
            'Year',
          ),
          boundaryGap: false,
        },
        yAxis: valueAxis(),
        series: [
          ...bands,
          {
            type: 'line',
            name: 'Mean',
            color: BLUE,
            symbolSize: 4,
            data: years.map((year) => year[flow].mean),
          },
        ],
      }}
    />
  );
}

async function lossesOf(id: string): Promise<number[]> {
  const losses: number[] = [];
  let cursor: string | undefined;
  do {
    const query = { limit: LONGEST_PAGE, cursor };
    const page = await dataOf(api.GET('/v1/runs/{id}/scenarios', { params: { path: { id }, query } }));
    for (const row of page.items) losses.push(Number(row.guaranteeValue));
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
  return losses.sort((a, b) => a - b);
}

export function LossDistribution({ runId: id, risk }: { runId: string; risk: Schemas['Risk'] }) {
  const losses = useQuery({
    queryKey: ['result', id, 'scenarios'],
    queryFn: () => lossesOf(id),
    staleTime: Infinity,
  });
  return (
    <Loaded query={losses}>
      {(values) => {
        const least = values[0];
        const width = (values[values.length - 1] - least) / BINS || 1;
        const bins = Array.from({ length: BINS }, (_, bin): [number, number] => [
          least + (bin + 0.5) * width,
          0,
        ]);
        for (const value of values)
          bins[Math.min(BINS - 1, Math.floor((value - least) / width))][1] += 1 / values.length;
        const [highest] = Object.entries(risk.var).sort(([a], [b]) => Number(b) - Number(a));
        const mark = (label: string, at: number) => ({
          label,
          style: 'guide' as const,
          points: [0, Math.max(...bins.map(([, share]) => share))].map((share) => [at, share]),
        });
        return (
          <Plot
            type="plot"
            title="Discounted loss"
            note={`Claims less rider fees, in ${whole(values.length)} scenarios`}
            actions={
              <Download path={`/v1/runs/${id}/scenarios?format=csv`} name="scenarios.csv">
                CSV
              </Download>
            }
            x={{ label: 'Loss', tight: true }}
            y={{ unit: 'percent' }}
            series={[
              { label: 'Share of scenarios', style: 'columns', points: bins },
              mark('Mean', risk.mean),
              mark(`VaR ${level(highest[0])}`, highest[1]),
            ]}
          />
        );
      }}
    </Loaded>
  );
}
