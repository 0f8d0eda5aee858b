import { brentRoot } from './brent.js';
import { cos, sin } from './elementary.js';

/** The t that |T| stays within with this chance, for Student's T with a whole number of degrees of freedom. */
export function studentInterval(chance: number, degrees: number): number {
  const odd = degrees % 2;
  // With t = √degrees·tan θ, the chance is a finite series in cos θ.
  const excess = (angle: number): number => {
    const c = cos(angle);
    let sum = 0;
    for (let k = odd, term = odd ? c : 1; k < degrees - 1; k += 2) {
      sum += term;
      term *= (c * c * (k + 1)) / (k + 2);
    }
    return (odd ? (2 * (angle + sin(angle) * sum)) / Math.PI : sin(angle) * sum) - chance;
  };
  const angle = brentRoot(excess, 0, Math.PI / 2);
  return (Math.sqrt(degrees) * sin(angle)) / cos(angle);
}
