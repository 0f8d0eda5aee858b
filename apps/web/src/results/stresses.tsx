import type { Result, Schemas } from '../api/client.js';
import { Chart, GREEN, RED, categoryAxis, valueAxis } from '../ui/chart.js';
import { compact, moneyFor, percent, words } from '../ui/format.js';
import { Filter, Panels, useAddress } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import { ToPolicies } from './to-policies.js';

type Stress = Schemas['StressResult'];

const MOST_BARS = 16;

const sizesOf = ({ shock }: Stress): Record<string, unknown> => shock;

/** A grid's members are named by their sizes. */
const inGrid = (stress: Stress): boolean =>
  Object.entries(sizesOf(stress)).every(
    ([axis, size]) => typeof size === 'number' && stress.name.includes(`${axis} ${size}`),
  );

function Tornado({ stresses, wide }: { stresses: readonly Stress[]; wide: boolean }) {
  const shown = stresses
    .toSorted((a, b) => Math.abs(b.loss) - Math.abs(a.loss))
    .slice(0, MOST_BARS)
    .reverse();
  return (
    <Chart
      title="Largest moves"
      note="Loss of own funds; a gain is negative"
      wide={wide}
      height={Math.max(300, 70 + 20 * shown.length)}
      option={{
        xAxis: valueAxis(),
        yAxis: {
          ...categoryAxis(shown.map(({ name }) => name)),
          axisLabel: { interval: 0, width: 220, overflow: 'truncate' },
        },
        series: [
          {
            type: 'bar',
            barMaxWidth: 22,
            data: shown.map(({ loss }) => ({ value: loss, itemStyle: { color: loss > 0 ? RED : GREEN } })),
          },
        ],
      }}
    />
  );
}

/** Where the grid has more than two axes, a cell holds the worst loss over the others. */
function HeatMap({ grid, axes }: { grid: readonly Stress[]; axes: readonly string[] }) {
  const [address] = useAddress();
  const across = axes.find((axis) => axis === address.across) ?? axes[0];
  const down =
    axes.find((axis) => axis === address.down && axis !== across) ??
    axes.filter((axis) => axis !== across)[0];
  const [xs, ys] = [across, down].map((axis) =>
    [...new Set(grid.map((stress) => Number(sizesOf(stress)[axis])))].sort((a, b) => a - b),
  );
  const cells = xs.flatMap((x, i) =>
    ys.map((y, j) => [
      i,
      j,
      Math.max(
        ...grid
          .filter((stress) => sizesOf(stress)[across] === x && sizesOf(stress)[down] === y)
          .map(({ loss }) => loss),
      ),
    ]),
  );
  const largest = Math.max(...cells.map(([, , loss]) => Math.abs(loss)));
  const options = (chosen: string) =>
    [chosen, ...axes.filter((axis) => axis !== chosen)].map((axis) => [axis, words(axis)] as const);
  const axis = (sizes: number[], name: string) =>
    categoryAxis(
      sizes.map((size) => percent(size, 1)),
      words(name),
    );
  return (
    <Chart
      title="Grid"
      note={axes.length > 2 ? 'Worst loss' : 'Loss of own funds'}
      actions={
        axes.length > 2 && (
          <>
            <Filter name="across" label="Across" options={options(across)} />
            <Filter name="down" label="Up" options={options(down)} />
          </>
        )
      }
      option={{
        xAxis: axis(xs, across),
        yAxis: { ...axis(ys, down), nameGap: 50 },
        visualMap: {
          show: false,
          min: -largest,
          max: largest,
          inRange: { color: ['#6fae8b', '#ffffff', '#d9806f'] },
        },
        series: [
          {
            type: 'heatmap',
            data: cells,
            label: {
              show: xs.length <= 9 && ys.length <= 12,
              color: '#1c2733',
              formatter: ({ value }) => compact((value as number[])[2]),
            },
          },
        ],
      }}
    />
  );
}

export function Stresses({
  result: { runId, totals, stresses, reverse },
}: {
  result: Pick<Result<'stress'>, 'runId' | 'totals' | 'stresses' | 'reverse'>;
}) {
  const money = moneyFor(totals.accountValue);
  const grid = stresses.filter(inGrid);
  const axes = Object.keys(grid[0]?.shock ?? {});
  const named = stresses.filter((stress) => axes.length < 2 || !inGrid(stress));
  return (
    <Panels>
      {stresses.length > 0 && <Tornado stresses={named.length > 0 ? named : grid} wide={axes.length < 2} />}
      {axes.length >= 2 && <HeatMap grid={grid} axes={axes} />}
      {reverse && (
        <Table
          wide
          title="Reverse stress tests"
          rows={reverse}
          columns={(column) => [
            column.text('Test', (row) => row.name),
            column.text(
              'Shock',
              (row) =>
                (row.found ? '' : 'None costs so much; the worst: ') +
                Object.entries(sizesOf(row))
                  .map(
                    ([axis, size]) =>
                      `${words(axis)} ${typeof size === 'number' ? percent(size, 2) : JSON.stringify(size)}`,
                  )
                  .join(', '),
            ),
            column.figure('Loss sought', (row) => row.target, money),
            column.figure('Loss', (row) => row.loss, money),
          ]}
        />
      )}
      <Table
        wide
        title="Stresses"
        note="Changes from the base, on the same random numbers"
        rows={stresses}
        columns={(column) => [
          column.text(
            'Stress',
            (row) => row.name,
            ({ name, loss }) => (
              <ToPolicies runId={runId} figure={`loss.${name}`} total={loss}>
                {name}
              </ToPolicies>
            ),
          ),
          ...(['accountValue', 'guaranteeValue', 'bestEstimate', 'hedges'] as const).map((key) =>
            column.figure(words(key), (row) => row.difference[key], money),
          ),
          column.figure('Loss of own funds', (row) => row.loss, money),
          column.figure('Standard error', (row) => row.lossStandardError, money),
        ]}
      />
    </Panels>
  );
}
