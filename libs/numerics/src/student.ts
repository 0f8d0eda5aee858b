import { atan2 } from './elementary.js';

/** P(|T| ≤ t), by the finite series in cos²θ for θ = atan(t / √freedom). */
function studentWithin(t: number, freedom: number): number {
  const cosSquared = freedom / (freedom + t * t);
  const sine = t / Math.sqrt(freedom + t * t);
  let sum = 0;
  for (let power = freedom % 2, term = 1; power <= freedom - 2; power += 2) {
    sum += term;
    term *= (cosSquared * (power + 1)) / (power + 2);
  }
  return freedom % 2 === 0
    ? sine * sum
    : ((atan2(t, Math.sqrt(freedom)) + sine * Math.sqrt(cosSquared) * sum) * 2) / Math.PI;
}

/** P(T > t), for a t that is not negative and a whole number of degrees of freedom. */
export const studentTail = (t: number, freedom: number): number => (1 - studentWithin(t, freedom)) / 2;

/** The t that |T| stays within with this chance, for Student's T with a whole number of degrees of freedom. */
export function studentInterval(chance: number, freedom: number): number {
  const below = (t: number): boolean => studentWithin(t, freedom) < chance;
  let [low, high] = [0, 1];
  while (below(high)) [low, high] = [high, 2 * high];
  for (let halvings = 0; halvings < 50; halvings++) {
    const middle = (low + high) / 2;
    if (below(middle)) low = middle;
    else high = middle;
  }
  return high;
}

/** For a level above a half. More than 2,000 degrees of freedom count as 2,000, which adds under 0.01 to it. */
export const studentQuantile = (level: number, freedom: number): number =>
  studentInterval(2 * level - 1, Math.min(freedom, 2000));
