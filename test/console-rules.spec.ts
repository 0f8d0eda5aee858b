// The console's rules that need no browser.
import { expect, test } from '@jest/globals';
import { z } from 'zod';
import { runSpecSchema } from '#runs';
import { suggestionsAt } from '../apps/web/src/editor/completion.js';
import { FIGURES, FILES, isStale, nextQuarter, quarterAfter } from '../apps/web/src/form/next-quarter.js';

const id = (digit) => digit.repeat(64);

test('a quarter ends on a month’s end if the last did', () => {
  expect(['2026-09-30', '2026-12-31', '2027-11-30', '2027-02-28', '2026-10-15'].map(quarterAfter)).toEqual([
    ...['2026-12-31', '2027-03-31', '2028-02-29', '2027-05-31', '2027-01-15'],
  ]);
});

test('the next quarter keeps how files are read, and none of the last one’s period', () => {
  const last = {
    valuationDate: '2026-09-30',
    previous: 'second',
    basis: [{ name: 'House', take: ['assumptions', 'market'] }],
    portfolio: { file: id('a'), dateOrder: 'day-first' },
    fundPrices: id('b'),
    movements: { file: id('c'), sheet: 'Exits' },
    market: { curve: { file: id('d'), date: '2026-09-30' }, volatilityAdjustment: 0.002 },
    entity: { symmetricAdjustment: 0.03 },
    actuals: { expenses: 1 },
    controls: { policies: 2 },
    commentary: 'Old',
  };
  const next = nextQuarter(last, 'third');
  expect(next).toStrictEqual({
    valuationDate: '2026-12-31',
    previous: 'third',
    basis: [{ name: 'House', take: ['assumptions'] }],
    portfolio: { file: '', dateOrder: 'day-first' },
    movements: { file: '', sheet: 'Exits' },
    market: { curve: { file: id('d') }, volatilityAdjustment: 0.002 },
    entity: { symmetricAdjustment: null },
  });
  const stale = (spec) =>
    [...FILES, ...FIGURES].filter((each) => isStale(each, last, spec)).map(({ label }) => label);
  expect(stale(next)).toEqual(['Yield curve', 'Volatility adjustment']);
  expect(stale({ portfolio: id('a'), fundPrices: { file: id('b') } })).toEqual([
    'In-force file',
    'Fund prices',
  ]);
});

test('one changed position or amount does not vouch for the others', () => {
  const hedges = [{ years: 1 }, { years: 2 }];
  const last = { hedges, entity: { modules: { default: 1, health: 2 }, addOn: 5 } };
  const stale = (spec) =>
    [...FILES, ...FIGURES].filter((each) => isStale(each, last, spec)).map(({ label }) => label);
  expect(
    stale({ hedges: [{ years: 0.75 }, hedges[1]], entity: { modules: { default: 3, health: 2 }, addOn: 5 } }),
  ).toEqual(['Hedges', 'Entered modules', 'Add-on']);
  expect(
    stale({ hedges: [{ years: 0.75 }], entity: { modules: { default: 3, health: 4 }, addOn: 6 } }),
  ).toEqual([]);
});

const schema = z.toJSONSchema(runSpecSchema, { io: 'input' });

test.each([
  ['kind: |', 'projection', 'portfolio'],
  ['kind: valuation\nportfolio: a\n|', 'greeks', 'portfolio'],
  ['kind: valuation\n|', 'market', 'regime'],
  ['kind: capital\nhedges:\n  - type: swap\n    |', 'side', 'strike'],
  ['kind: capital\nhedges: [{ type: put, | }]', 'strike', 'side'],
  ['kind: stress\nstresses:\n  - |', 'crash', 'kind'],
  ['kind: stress\nmarket:\n  curve: |', 'curve file', 'portfolio file'],
])('completion in %j offers %s, and not %s', (text, offered, withheld) => {
  const at = text.indexOf('|');
  const files = (path) => [{ id: id('a'), name: `${path.at(-1)} file` }];
  const labels = suggestionsAt(text.replace('|', ''), at, at, { schema, files }).map(({ label }) => label);
  expect(labels).toContain(offered);
  expect(labels).not.toContain(withheld);
});
