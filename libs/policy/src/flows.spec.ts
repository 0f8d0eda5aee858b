import { expect, test } from '@jest/globals';
import { bestEstimateOf, guaranteeValueOf, outgoOf, totalByScenario } from '#policy';

test('each total takes each flow with its own sign', () => {
  const flows = { claims: 1000, riderFees: 200, baseFees: 30, expenses: 4 };
  expect(guaranteeValueOf(flows)).toBe(800);
  expect(bestEstimateOf(flows, 50_000)).toBe(50_774);
  expect(outgoOf(flows)).toBe(774);
});

test('a total is taken scenario by scenario', () => {
  const [claims, riderFees, other] = [Float64Array.of(5, 0), Float64Array.of(1, 2), Float64Array.of(9, 9)];
  const series = { claims, riderFees, baseFees: other, expenses: other };
  expect([...totalByScenario(series, guaranteeValueOf)]).toEqual([4, -2]);
});
