import { expect, test } from '@jest/globals';
import { normalQuantile, randomStream } from '#numerics';
import { correctedLoss, nestedLoss } from './measures.js';

const EXACT = { mean: 0, standardError: 0 };
const [VAR, CTE] = [
  normalQuantile(0.99),
  Math.exp(-(normalQuantile(0.99) ** 2) / 2) / Math.sqrt(2 * Math.PI) / 0.01,
];
const normal = (count, deviation = 1) =>
  Float64Array.from({ length: count }, (_, i) => deviation * normalQuantile((i + 0.5) / count));

test('a proxy that is too low, and misses some of the risk, is corrected to the true tail', () => {
  // The loss is the proxy + 0.3 + a normal of deviation 0.4; the revaluations add noise of deviation 0.3.
  const residuals = Array.from(normal(500, 0.5), (error) => ({ residual: 0.3 + error, variance: 0.09 }));
  const loss = correctedLoss(normal(20_000), [0.99], EXACT, () => residuals);
  expect(loss.var[0.99]).toBeCloseTo(0.3 + Math.sqrt(1.16) * VAR, 2);
  expect(loss.cte[0.99]).toBeCloseTo(0.3 + Math.sqrt(1.16) * CTE, 2);
});

test('the intervals hold the truth about as often as they say, with every error as large as the others', () => {
  const held = { var: 0, cte: 0 };
  const REPEATS = 200;
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const stream = randomStream(1, 'coverage', repeat);
    const losses = new Float64Array(3000).map(() => stream.normal());
    const opening = { mean: 0.07 * stream.normal(), standardError: 0.07 };
    const residuals = () =>
      Array.from({ length: 16 }, () => ({ residual: Math.sqrt(0.08) * stream.normal(), variance: 0.04 }));
    const byRole = { at: residuals(), beyond: residuals(), likely: residuals() };
    const { confidence } = correctedLoss(
      losses.map((loss) => loss - opening.mean),
      [0.99],
      opening,
      (role) => byRole[role],
    );
    for (const [which, truth] of Object.entries({ var: VAR, cte: CTE })) {
      const [low, high] = confidence[which][0.99];
      held[which] += Number(low < Math.sqrt(1.04) * truth && Math.sqrt(1.04) * truth < high) / REPEATS;
    }
  }
  for (const share of Object.values(held)) {
    expect(share).toBeGreaterThan(0.95 - 3 * Math.sqrt((0.95 * 0.05) / REPEATS));
    expect(share).toBeLessThan(0.999);
  }
});

test('the bias of plain nesting is counted as error', () => {
  const { var: measured, errors } = nestedLoss(normal(20_000, Math.sqrt(1.09)), [0.99], EXACT, () => 0.3);
  expect(errors.var[0.99].inner / (measured[0.99] - VAR)).toBeCloseTo(1, 0.8);
});
