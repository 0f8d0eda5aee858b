import { expect, test } from '@jest/globals';
import { durationOf } from './duration.js';

test('a time is scaled from runs of a like size, and one that stalled does not move it', () => {
  const earlier = [
    { work: 100, seconds: 10 },
    { work: 400, seconds: 60 },
    { work: 200, seconds: 9000 },
    { work: 1, seconds: 1 },
  ];
  expect(durationOf(200, earlier)).toEqual({ seconds: 30, runs: 3 });
  expect(durationOf(200, earlier.slice(0, 2))).toEqual({ seconds: 25, runs: 2 });
  expect([durationOf(5000, earlier), durationOf(0, [{ work: 0, seconds: 1 }])]).toEqual([null, null]);
});
