import type { Plot, PlotAxis } from '../document.js';
import { level } from '../formats.js';
import type { ShownBars } from '../shown.js';
import { markup, type Markup } from './markup.js';

const WIDTH = 720;
const LONGEST_LABEL = 34;
const COLOURS = ['#16395b', '#c2622d', '#3f8f7b', '#7a6aa8', '#b08b12', '#3aa0c8', '#b5487f', '#6b7785'];
/** Told apart in black and white too. */
const DASHES = ['', '7 3', '2 3', '9 3 2 3'];

const round = (value: number): number => Math.round(10 * value) / 10;

const scaleOf = (low: number, high: number, from: number, to: number) => (value: number) =>
  round(from + ((to - from) * (value - low)) / (high - low || 1));

const frame = (title: string, height: number, body: Markup[]): Markup =>
  markup`<figure><figcaption>${title}</figcaption><svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${title}">${body}</svg></figure>`;

export function barChart({ title, bars }: ShownBars): Markup {
  const pitch = 21;
  const labels = bars.map(({ label }) =>
    label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label,
  );
  const left = 16 + 6.6 * Math.max(...labels.map(({ length }) => length));
  const ends = bars.flatMap(({ from, to }) => [from, to]);
  const x = scaleOf(Math.min(0, ...ends), Math.max(0, ...ends), left, WIDTH - 105);
  const height = pitch * bars.length + 4;
  const rows = bars.map(({ from, to, tone, text }, i) => {
    const [start, end, y] = [x(Math.min(from, to)), x(Math.max(from, to)), pitch * i + 4];
    return markup`<text x="${round(left - 10)}" y="${y + 12}" text-anchor="end">${labels[i]}</text><rect class="${tone}" x="${start}" y="${y}" width="${round(Math.max(1, end - start))}" height="15"/><text x="${round(end + 6)}" y="${y + 12}">${text}</text>`;
  });
  return frame(title, height, [markup`<path class="axis" d="M${x(0)} 0V${height}"/>`, ...rows]);
}

/** The least of 1, 2 or 5 times a power of ten that is at least `rough`. */
function tidy(rough: number): number {
  const power = Number(`1e${rough.toExponential().split('e')[1]}`);
  return power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
}

/** Round ticks that span the values, and the scale that goes with them. */
function axisOf(
  values: readonly number[],
  { unit, tight }: PlotAxis,
  from: number,
  to: number,
  count: number,
) {
  const low = values.reduce((a, b) => Math.min(a, b), tight ? Infinity : 0);
  const high = values.reduce((a, b) => Math.max(a, b), tight ? -Infinity : 0);
  const step = Math.max(tidy((high - low) / count || 1), unit === 'year' ? 1 : 0);
  const first = Math.floor(low / step);
  const steps = Math.max(1, Math.ceil(high / step) - first);
  const scale = scaleOf(first * step, (first + steps) * step, from, to);
  const write = (value: number): string =>
    unit === 'percent'
      ? level(value)
      : value.toLocaleString('en-US', { maximumSignificantDigits: 12, useGrouping: unit !== 'year' });
  const ticks = Array.from({ length: steps + 1 }, (_, i) => (first + i) * step);
  return { scale, ticks: ticks.map((value) => ({ at: scale(value), text: write(value) })) };
}

export function plotChart({ title, note, series, ...axes }: Plot): Markup {
  const labels = [...new Set(series.map(({ label }) => label))].filter(Boolean);
  const [left, right] = [95, WIDTH - 35];
  const keyWidth = 50 + 6.6 * Math.max(0, ...labels.map(({ length }) => length));
  const keysInRow = Math.max(1, Math.floor((right - left) / keyWidth));
  const top = 12 + (labels.length > 1 ? 16 * Math.ceil(labels.length / keysInRow) : 0);
  const bottom = top + 160;
  const values = (i: number): number[] => series.flatMap(({ points }) => points.map((point) => point[i]));
  const x = axisOf(values(0), axes.x, left, right, 8);
  const y = axisOf(values(1), axes.y ?? {}, bottom, top, 5);
  const pen = ({ label, style, points }: Plot['series'][number]): Markup => {
    const k = labels.indexOf(label);
    const width = { line: 1.8, guide: 1, points: points.length > 1 ? 4 : 9, columns: 7 }[style];
    const dashes = style === 'guide' ? '4 3' : style === 'line' && DASHES[Math.max(0, k) % DASHES.length];
    return markup`class="${style}" stroke="${k < 0 ? '#8793a1' : COLOURS[k % COLOURS.length]}" stroke-width="${width}" stroke-dasharray="${dashes || 'none'}"`;
  };
  const paths = series.map((each) => {
    const at = each.points.map(([across, up]) => `${x.scale(across)} ${y.scale(up)}`);
    const mark = each.style === 'points' ? 'h0' : each.style === 'columns' && `V${y.scale(0)}`;
    return markup`<path ${pen(each)} d="${mark ? at.map((point) => `M${point}${mark}`) : `M${at.join('L')}h0`}"/>`;
  });
  const keys = labels.map((label, k) => {
    const own = series.findLast((each) => each.label === label) ?? series[0];
    const [across, down] = [round(left + keyWidth * (k % keysInRow)), 9 + 16 * Math.floor(k / keysInRow)];
    return markup`<path ${pen(own)} d="M${across} ${down}${own.style === 'points' ? 'm22 0h0' : 'h28'}"/><text x="${across + 34}" y="${down + 4}">${label}</text>`;
  });
  return frame(note ? `${title}: ${note}` : title, bottom + 38, [
    ...y.ticks.map(
      ({ at, text }) =>
        markup`<path class="grid" d="M${left} ${at}H${right}"/><text x="${left - 8}" y="${at + 4}" text-anchor="end">${text}</text>`,
    ),
    ...x.ticks.map(
      ({ at, text }) => markup`<text x="${at}" y="${bottom + 17}" text-anchor="middle">${text}</text>`,
    ),
    markup`<text x="${(left + right) / 2}" y="${bottom + 34}" text-anchor="middle">${axes.x.label}</text>`,
    ...paths,
    ...(labels.length > 1 ? keys : []),
  ]);
}
