import { expect, test } from '@jest/globals';
import { mean, normalCdf, randomStream } from '#numerics';
import { uniformFromBits } from './random.js';

const draws = (stream, count) => Array.from({ length: count }, () => stream.normal());

/** The Kolmogorov-Smirnov statistic against the standard normal. It passes 1.95 one time in a thousand. */
function distanceFromNormal(values) {
  const n = values.length;
  const sorted = [...values].sort((a, b) => a - b).map(normalCdf);
  return Math.sqrt(n) * sorted.reduce((most, p, i) => Math.max(most, p - i / n, (i + 1) / n - p), 0);
}

test('a key always gives the same stream, whether its seed is a number or text', () => {
  expect(draws(randomStream(7, 'a', 3), 5)).toEqual(draws(randomStream('7', 'a', 3), 5));
});

test('keys that would run together as text give different streams', () => {
  const keys = [
    ['a', 'bc', 1],
    ['ab', 'c', 1],
    ['a', 'b1', 1],
    ['a', 'b', 11],
    ['a","b', 'c', 1],
    ['a', 'b","c', 1],
    ['\u0100', 'b', 1],
    ['\u0200', 'b', 1],
  ];
  expect(new Set(keys.map((key) => randomStream(...key).uniform())).size).toBe(keys.length);
});

test('the extreme words give uniforms strictly inside (0, 1), and symmetric', () => {
  expect(uniformFromBits(0, 0)).toBe(2 ** -53);
  expect(uniformFromBits(-1, -1)).toBe(1 - 2 ** -53);
});

test('one stream is normal, with no serial correlation', () => {
  const n = 40_000;
  const z = draws(randomStream('s', 'p', 0), n + 8);
  expect(distanceFromNormal(z)).toBeLessThan(1.95);
  for (let lag = 1; lag <= 8; lag++) {
    expect(Math.abs(mean(z.slice(0, n).map((x, i) => x * z[i + lag])))).toBeLessThan(4 / Math.sqrt(n));
  }
});

test.each([
  ['scenario', (i) => ['s', 'p', i]],
  ['seed', (i) => [i, 'p', 0]],
  ['purpose', (i) => ['s', `index:${i}`, 0]],
])('streams that differ only in %s are independent from their first draws', (_part, key) => {
  const n = 5000;
  const streams = Array.from({ length: n + 10 }, (_, i) => draws(randomStream(...key(i)), 3));
  for (let draw = 0; draw < 3; draw++) {
    const z = streams.map((stream) => stream[draw]);
    expect(distanceFromNormal(z)).toBeLessThan(1.95);
    for (const gap of [1, 2, 10]) {
      expect(Math.abs(mean(z.slice(0, n).map((x, i) => x * z[i + gap])))).toBeLessThan(4 / Math.sqrt(n));
    }
  }
});
