import { useQuery } from '@tanstack/react-query';
import { api, dataOf, type Schemas } from '../api/client.js';
import { BLUE, Chart, RED, categoryAxis, valueAxis } from '../ui/chart.js';
import { level, moneyFor, whole, words, type Format } from '../ui/format.js';
import { Panels } from '../ui/layout.js';
import { Download, Loaded } from '../ui/states.js';
import { Table, figure } from '../ui/table.js';
import type { Valued } from './value.js';

type Year = Schemas['YearOfCashFlows'];

const FLOWS = ['claims', 'riderFees', 'baseFees', 'expenses', 'inForce'] as const;
const BINS = 40;
const LONGEST_PAGE = 10_000;

function Fan({ years, flow }: { years: readonly Year[]; flow: (typeof FLOWS)[number] }) {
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
      height={240}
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

export function Histogram({
  title,
  note,
  actions,
  height = 260,
  bins,
  marks,
}: {
  title: string;
  note?: string;
  actions?: React.ReactNode;
  height?: number;
  bins: [middle: number, share: number][];
  marks: [string, number][];
}) {
  const markLine = {
    symbol: 'none',
    silent: true,
    lineStyle: { color: RED },
    label: { formatter: '{b}' },
    data: marks.map(([name, xAxis], i) => ({
      name,
      xAxis,
      label: { align: i === 0 ? ('right' as const) : ('left' as const) },
    })),
  };
  return (
    <Chart
      title={title}
      note={note}
      actions={actions}
      height={height}
      option={{
        xAxis: valueAxis('Loss', true),
        yAxis: { ...valueAxis(), axisLine: { onZero: false }, axisLabel: { formatter: level } },
        series: [{ type: 'bar', barWidth: '90%', data: bins, markLine }],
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

function LossDistribution({ runId: id, risk }: { runId: string; risk: Schemas['Risk'] }) {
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
        return (
          <Histogram
            title="Discounted loss"
            note={`Claims less rider fees, in ${whole(values.length)} scenarios`}
            actions={
              <Download path={`/v1/runs/${id}/scenarios?format=csv`} name="scenarios.csv">
                CSV
              </Download>
            }
            bins={bins}
            marks={[
              ['Mean', risk.mean],
              [`VaR ${level(highest[0])}`, highest[1]],
            ]}
          />
        );
      }}
    </Loaded>
  );
}

const RiskTable = ({ title, risk, money }: { title: string; risk: Schemas['Risk']; money: Format }) => (
  <Table
    title={title}
    rows={Object.keys(risk.var)}
    columns={(column) => [
      column.text('Level', level),
      column.figure('VaR', (key) => risk.var[key], money),
      column.figure('Standard error', (key) => risk.standardErrors.var[key], money),
      column.figure('CTE', (key) => risk.cte[key], money),
      column.figure('Standard error', (key) => risk.standardErrors.cte[key], money),
    ]}
  />
);

export function CashFlows({ result: { runId, totals, risk, realWorld, cashFlows } }: { result: Valued }) {
  const money = moneyFor(totals.accountValue);
  return (
    <Panels>
      {risk && <LossDistribution runId={runId} risk={risk} />}
      {risk && <RiskTable title="Risk-neutral tail" risk={risk} money={money} />}
      {cashFlows &&
        (['claims', 'riderFees'] as const).map((flow) => <Fan key={flow} years={cashFlows} flow={flow} />)}
      {realWorld && <RiskTable title="Real-world tail" risk={realWorld.risk} money={money} />}
      {cashFlows && (
        <Table
          wide
          title="Expected cash flows"
          note="Undiscounted"
          rows={cashFlows}
          columns={(column) => [
            column.figure('Year', ({ year }) => year, whole),
            ...FLOWS.map((flow) => figure<Year>(words(flow), (year) => year[flow].mean, money)),
          ]}
        />
      )}
    </Panels>
  );
}
