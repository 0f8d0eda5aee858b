import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as numerics from '#numerics';

const between = (min, max) => fc.double({ min, max, noNaN: true });

test.each([
  ['exp', [between(-700, 700)]],
  ['expm1', [between(-40, 40)]],
  ['log', [between(1e-300, 1e300)]],
  ['log1p', [between(-0.999, 1e6)]],
  ['sin', [between(-1e9, 1e9)]],
  ['cos', [between(-1e9, 1e9)]],
  ['pow', [between(0.01, 100), between(-100, 100)]],
  ['atan2', [between(-100, 100), between(-100, 100)]],
])("%s is within rounding of the engine's own", (name, domains) => {
  fc.assert(
    fc.property(fc.tuple(...domains), (args) => {
      const expected = Math[name](...args);
      expect(Math.abs(numerics[name](...args) - expected)).toBeLessThanOrEqual(5e-16 * Math.abs(expected));
    }),
    { seed: 1, numRuns: 300 },
  );
});
