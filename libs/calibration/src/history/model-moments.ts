import { contourDerivatives, modelOf } from '#market';
import { type Complex, cScale } from '#numerics';
import { modelFrom } from '../models.js';
import type { Values } from '../space.js';
import { exponentOf, type LevyModel, yearlyCumulants } from './families.js';

/** E[zⁿ] for n from 0 to `order`, z being a return over `step` years in deviations from its mean. */
export function standardisedMoments(type: LevyModel, values: Values, step: number, order: number): number[] {
  const [, variance, , fourth] = yearlyCumulants(type, values).map((cumulant) => cumulant * step);
  const sd = Math.sqrt(variance);
  const model = modelFrom(type, values);
  const { lower, upper } = modelOf(model).process(model).strip(step);
  const exponent = exponentOf(type, values);
  // Heavier tails mean larger jumps, whose transform grows faster.
  const radius = Math.min(-lower * sd, upper * sd, 2 / Math.sqrt(1 + fourth / (variance * variance))) / 2;
  const ofZ = (u: Complex): Complex => cScale(exponent(cScale(u, 1 / sd)), step);
  const cumulants = contourDerivatives(ofZ, radius, order);

  // m(n) = Σ C(n − 1, k − 1)·κ(k)·m(n − k), where κ(1) is 0.
  const moments = [1, 0];
  for (let n = 2; n <= order; n++) {
    let moment = 0;
    for (let k = 2, ways = n - 1; k <= n; ways *= (n - k) / k, k++)
      moment += ways * cumulants[k] * moments[n - k];
    moments.push(moment);
  }
  return moments;
}
