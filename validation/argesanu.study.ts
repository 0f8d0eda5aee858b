import { firstPassage } from '#pricing';
import type { Study } from './study.js';

/** The coefficients of the paper's (7), 2t^N / Q(t), where Q(t) = 2·Σ C(N, 2j)·(1 − t²)^j. */
function coefficients(distance: number, last: number): number[] {
  const choose = (n: number, k: number): number => (k === 0 ? 1 : (choose(n, k - 1) * (n - k + 1)) / k);
  const q = Array<number>(distance + 1).fill(0);
  for (let j = 0; 2 * j <= distance; j++)
    for (let i = 0; i <= j; i++) q[2 * i] += 2 * choose(distance, 2 * j) * choose(j, i) * (-1) ** i;
  const series: number[] = [];
  for (let n = 0; n <= last; n++) {
    const earlier = q.reduce((sum, a, i) => (i > 0 && i <= n ? sum + a * series[n - i] : sum), 0);
    series[n] = ((n === distance ? 2 : 0) - earlier) / q[0];
  }
  return series;
}

export default {
  title: 'Argesanu (2003)',
  notes: [
    'In the two-point price the Poisson means are λ·p·τ and λ·(1 − p)·τ. The print drops τ.',
    'The single uniform jump makes a martingale when the price carries the factor (1 − min(t, jump time) / horizon)^jump.',
  ],
  tables: () => [
    {
      title: 'Formula (7): the first time that a price has moved N steps',
      basis:
        'The paper has no tables. The printed column expands its generating function; ours follows the walk move by move.',
      decimals: 8,
      agreesWithin: 1e-12,
      rows: [2, 3, 6].flatMap((distance) =>
        [0, 2, 4, 10].map((extra) => {
          const move = distance + extra;
          const [printed, ours] = [coefficients(distance, move)[move], firstPassage(distance, move)[move]];
          return { label: `N = ${distance}, move ${move}`, printed, ours };
        }),
      ),
    },
  ],
} satisfies Study;
