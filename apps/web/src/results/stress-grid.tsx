import { useLocation } from 'wouter';
import type { Schemas } from '../api/client.js';
import { Chart, categoryAxis } from '../ui/chart.js';
import { compact, percent, words } from '../ui/format.js';
import { Filter, useAddress } from '../ui/layout.js';
import { stressAddress } from './stress-policies.js';

type Stress = Schemas['StressResult'];

const sizesOf = ({ shock }: Stress): Record<string, unknown> => shock;

/** A grid's members are named by their sizes. */
const inGrid = (stress: Stress): boolean =>
  Object.entries(sizesOf(stress)).every(
    ([axis, size]) => typeof size === 'number' && stress.name.includes(`${axis} ${size}`),
  );

/** Where the grid has more than two axes, a cell holds the worst loss over the others. */
function HeatMap({ runId, grid, axes }: { runId: string; grid: readonly Stress[]; axes: readonly string[] }) {
  const [address] = useAddress();
  const [, navigate] = useLocation();
  const across = axes.find((axis) => axis === address.across) ?? axes[0];
  const down =
    axes.find((axis) => axis === address.down && axis !== across) ??
    axes.filter((axis) => axis !== across)[0];
  const [xs, ys] = [across, down].map((axis) =>
    [...new Set(grid.map((stress) => Number(sizesOf(stress)[axis])))].sort((a, b) => a - b),
  );
  const worst = xs.flatMap((x) =>
    ys.map((y) =>
      grid
        .filter((stress) => sizesOf(stress)[across] === x && sizesOf(stress)[down] === y)
        .reduce((a, b) => (b.loss > a.loss ? b : a)),
    ),
  );
  const cells = worst.map(({ loss }, k) => [Math.floor(k / ys.length), k % ys.length, loss]);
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
      note={`${axes.length > 2 ? 'Worst loss' : 'Loss of own funds'}; a cell leads to its policies`}
      onPick={(k) => navigate(stressAddress(runId, worst[k].name, worst[k].loss))}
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

export function StressGrid({ runId, stresses }: { runId: string; stresses: readonly Stress[] }) {
  const grid = stresses.filter(inGrid);
  const axes = Object.keys(grid[0]?.shock ?? {});
  return axes.length >= 2 && <HeatMap runId={runId} grid={grid} axes={axes} />;
}
