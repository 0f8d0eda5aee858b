import type { Chart } from '../document.js';
import { markup, type Markup } from './markup.js';
import type { Numbers } from './numbers.js';

const WIDTH = 720;
const LONGEST_LABEL = 34;
/** Told apart in black and white too. */
const DASHES = ['', '7 3', '2 3', '9 3 2 3'];

const round = (value: number): number => Math.round(10 * value) / 10;

const scaleOf = (low: number, high: number, from: number, to: number) => (value: number) =>
  round(from + ((to - from) * (value - low)) / (high - low || 1));

const frame = (title: string, height: number, body: Markup[]): Markup =>
  markup`<figure><figcaption>${title}</figcaption><svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${title}">${body}</svg></figure>`;

function barChart({ title, bars }: Extract<Chart, { type: 'bars' }>, numbers: Numbers): Markup {
  const pitch = 21;
  const labels = bars.map(({ label }) =>
    label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label,
  );
  const left = 16 + 6.6 * Math.max(...labels.map(({ length }) => length));
  const ends = bars.flatMap(({ from, to }) => [from, to]);
  const x = scaleOf(Math.min(0, ...ends), Math.max(0, ...ends), left, WIDTH - 85);
  const height = pitch * bars.length + 4;
  const rows = bars.map(({ from, to, tone }, i) => {
    const [start, end, y] = [x(Math.min(from, to)), x(Math.max(from, to)), pitch * i + 4];
    return markup`<text x="${round(left - 10)}" y="${y + 12}" text-anchor="end">${labels[i]}</text><rect class="${tone}" x="${start}" y="${y}" width="${round(Math.max(1, end - start))}" height="15"/><text x="${round(end + 6)}" y="${y + 12}">${numbers.money(to - from)}</text>`;
  });
  return frame(title, height, [markup`<path class="axis" d="M${x(0)} 0V${height}"/>`, ...rows]);
}

/** The least of 1, 2 or 5 times a power of ten that is at least `rough`. */
function tidy(rough: number): number {
  const power = Number(`1e${rough.toExponential().split('e')[1]}`);
  return power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
}

function lineChart(
  { title, series, firstYear }: Extract<Chart, { type: 'lines' }>,
  numbers: Numbers,
): Markup {
  const [left, right, top, bottom] = [80, WIDTH - 15, 26, 170];
  const years = series[0].values.length;
  const highest = Math.max(...series.flatMap(({ values }) => values));
  const step = tidy(highest / 4 || 1);
  const steps = Math.max(1, Math.ceil(highest / step));
  const [x, y] = [scaleOf(0, years - 1, left, right), scaleOf(0, steps * step, bottom, top)];
  const grid = Array.from({ length: steps + 1 }, (_, i) => i * step).map(
    (value) =>
      markup`<path class="grid" d="M${left} ${y(value)}H${right}"/><text x="${left - 8}" y="${y(value) + 4}" text-anchor="end">${value === 0 ? 0 : numbers.money(value)}</text>`,
  );
  const every = Math.max(1, tidy(years / 12));
  const ticks = Array.from({ length: years }, (_, i) => i)
    .filter((i) => (i + firstYear) % every === 0)
    .map((i) => markup`<text x="${x(i)}" y="${bottom + 17}" text-anchor="middle">${i + firstYear}</text>`);
  const lines = series.map(({ label, values }, k) => {
    const stroke = markup`class="line line${k}" stroke-dasharray="${DASHES[k % DASHES.length] || 'none'}"`;
    const key =
      series.length > 1 &&
      markup`<path ${stroke} d="M${left + 130 * k} 9h28"/><text x="${left + 130 * k + 34}" y="13">${label}</text>`;
    return markup`<path ${stroke} d="M${values.map((value, i) => `${x(i)} ${y(value)}`).join('L')}h0"/>${key}`;
  });
  return frame(title, bottom + 24, [...grid, ...ticks, ...lines]);
}

export const drawChart = (chart: Chart, numbers: Numbers): Markup =>
  chart.type === 'bars' ? barChart(chart, numbers) : lineChart(chart, numbers);
