import type { Result } from '../api/client.js';
import { Chart, valueAxis } from '../ui/chart.js';
import { cents, decimal, level, moneyFor, percent, whole, words } from '../ui/format.js';
import { Filter, Panels, useAddress } from '../ui/layout.js';
import { Download } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Histogram } from './cash-flows.js';

const SPLIT = ['claims', 'fees', 'hedgeLoss', 'hedgingError', 'costs'] as const;
const LEDGER = ['index', 'value', 'options', 'cash', 'gain', 'claims', 'fees', 'costs'] as const;

export function Hedging({
  result: { runId, strategies, levels, loss, paths, unhedged, ledgerPath },
}: {
  result: Result<'hedging'>;
}) {
  const [address] = useAddress();
  const chosen = strategies.find(({ name }) => name === address.strategy) ?? strategies[0];
  const money = moneyFor(unhedged.max);
  const tail = levels.includes(0.95) ? 0.95 : levels[levels.length - 1];
  const { edges, counts } = chosen.histogram;
  return (
    <>
      <div className="filters">
        <Filter
          name="strategy"
          label="Show the detail of"
          options={strategies.map(({ name }) => [name, name])}
        />
      </div>
      <Panels>
        <Chart
          title="Cost against risk"
          note={`CTE ${level(tail)} of the loss; lower and to the left is better`}
          height={340}
          option={{
            xAxis: {
              ...valueAxis('Initial cost and transaction costs', true),
              boundaryGap: [0, '20%'],
              axisLine: { onZero: false },
            },
            yAxis: { ...valueAxis(), axisLine: { onZero: false } },
            series: [
              {
                type: 'scatter',
                symbolSize: 10,
                label: { show: true, position: 'right', formatter: '{b}' },
                labelLayout: { moveOverlap: 'shiftY' },
                data: strategies.map(({ name, initialCost, split, cte }) => ({
                  name,
                  value: [initialCost + split.costs, cte[tail]],
                })),
              },
            ],
          }}
        />
        <Histogram
          height={340}
          title={`Loss under ${chosen.name}`}
          note={`${words(loss).replace('-', ' ')}, on ${whole(paths)} paths; the end bars hold the tails`}
          actions={
            <Download path={`/v1/runs/${runId}/scenarios?format=csv`} name="paths.csv">
              CSV
            </Download>
          }
          bins={counts.map((count, i) => [edges[1] + (i - 0.5) * (edges[2] - edges[1]), count / paths])}
          marks={[
            ['Mean', chosen.mean],
            [`VaR ${level(tail)}`, chosen.var[tail]],
          ]}
        />
        <Table
          wide
          title="Strategies"
          rows={strategies}
          rowClass={(row) => (row === chosen ? 'total' : undefined)}
          columns={(column) => [
            column.text('Strategy', (row) => row.name),
            ...(['initialCost', 'mean', 'median'] as const).map((key) =>
              column.figure(words(key), (row) => row[key], money),
            ),
            column.figure('Deviation', (row) => row.sd, money),
            ...levels.flatMap((at) => [
              column.figure(`VaR ${level(at)}`, (row) => row.var[at], money),
              column.figure(`CTE ${level(at)}`, (row) => row.cte[at], money),
            ]),
            column.figure('Maximum', (row) => row.max, money),
            column.figure('Risk removed', (row) => row.riskReduction, percent),
          ]}
        />
        <Table
          title="Where the mean loss comes from"
          rows={strategies}
          columns={(column) => [
            column.text('Strategy', (row) => row.name),
            ...SPLIT.map((key) => column.figure(words(key), (row) => row.split[key], money)),
            column.figure('Turnover', (row) => row.turnover, money),
          ]}
        />
        <Table
          title="Today’s positions"
          note={`Of ${chosen.name}`}
          rows={chosen.positions}
          columns={(column) => [
            column.text('Instrument', (row) => words(row.instrument)),
            column.figure('Strike', (row) => row.strike, cents),
            column.figure('Years', (row) => row.years, cents),
            column.figure('Units', (row) => row.units, decimal(4)),
            column.figure('Value', (row) => row.value, money),
          ]}
        />
        {chosen.ledger && (
          <Table
            wide
            title="Ledger"
            note={`Path ${ledgerPath}`}
            rows={chosen.ledger}
            columns={(column) => [
              column.figure('Years', (row) => row.years, cents),
              column.figure('Units', (row) => row.units, decimal(4)),
              ...LEDGER.map((key) => column.figure(words(key), (row) => row[key], cents)),
            ]}
          />
        )}
      </Panels>
    </>
  );
}
