import { expect, test } from '@jest/globals';
import { assumptionsOf } from '../assumptions/basis.js';
import { policy } from '../testing/memory.js';
import { withSharedLives } from './shared-lives.js';

const table = { name: 'T', firstAge: 50, rates: Array.from({ length: 30 }, (_, i) => 0.01 * (i + 1)) };
const select = {
  firstIssueAge: 58,
  rates: [
    [0.001, 0.002, 0.003],
    [0.004, 0.005, 0.006],
    [0.007, 0.008, 0.009],
  ],
};

test.each([
  ['ultimate', table],
  ['select', { ...table, select }],
])('lives that share their %s rates have those that each has alone', (_, source) => {
  const book = { mortality: { M: source, F: { makeham: { a: 0.001, b: 0.00005, c: 1.1 } } } };
  const [alone, sharing] = [assumptionsOf(book), withSharedLives(book, assumptionsOf(book))];
  for (const changes of [
    {},
    { termMonths: 40 },
    { termMonths: 5 },
    { durationMonths: 14 },
    { sex: 'F' },
    { ageMonths: 721 },
  ]) {
    const life = policy(changes);
    const [own, shared] = [alone, sharing].map((of) => [
      of(life).mortality.monthlyRates(life, life.termMonths),
      of(life).mortality.yearlySurvival(life, life.termMonths),
    ]);
    expect(shared).toEqual(own);
  }
});
