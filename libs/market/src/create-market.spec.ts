import { expect, test } from '@jest/globals';
import { createMarket, flatCurve } from '#market';

const marketOf = (funds) => createMarket({ curve: flatCurve(0), indices: ['equity', 'constructor'], funds });

test('a name is a fund or an index, and null is the first index', () => {
  const market = marketOf({ mixed: { weights: { constructor: 0.25, equity: 0.75 }, fee: 0.01 } });
  expect(market.fund('mixed')).toEqual({ weights: [0.75, 0.25], fee: 0.01 });
  expect(market.fund('constructor')).toEqual({ weights: [0, 1], fee: 0 });
  expect(market.fund(null)).toEqual({ weights: [1, 0], fee: 0 });
  expect(() => market.fund('mixd')).toThrow('did you mean "mixed"?');
});

test('a fund may give its own index a fee, which money in no named fund does not pay', () => {
  const market = marketOf({ equity: { weights: { equity: 1 }, fee: 0.01 } });
  expect(market.fund('equity')).toEqual({ weights: [1, 0], fee: 0.01 });
  expect(market.fund(null).fee).toBe(0);
});

test('rounded weights are scaled to sum to 1', () => {
  const { weights } = marketOf({ f: { weights: { equity: 0.333333, constructor: 0.666666 } } }).fund('f');
  expect(weights[0]).toBeCloseTo(1 / 3, 15);
});

test.each([
  [{ f: { weights: { equity: 0.9 } } }, 'market.funds.f: the weights must sum to 1, not 0.9'],
  [{ f: { weights: { equty: 1 } } }, 'did you mean "equity"?'],
  [{ f: { weights: { equity: 2, constructor: -1 } } }, 'none may be negative'],
  [{ equity: { weights: { constructor: 1 } } }, 'also the name of an index'],
])('refuses %j', (funds, message) => {
  expect(() => marketOf(funds)).toThrow(message);
});
