import { NumericalError } from '#errors';

export function mean(draws: ArrayLike<number>): number {
  if (draws.length === 0) throw new NumericalError('there is no mean of no draws');
  let sum = 0;
  for (let i = 0; i < draws.length; i++) sum += draws[i];
  return sum / draws.length;
}

/** That of the mean of independent draws. One draw shows no spread, and gives 0. */
export function standardError(draws: ArrayLike<number>): number {
  const moments = new RunningMoments();
  for (let i = 0; i < draws.length; i++) moments.add(draws[i]);
  return moments.standardError;
}

/** The same from the sum of `count` draws and of their squares. Below about 1e-8 of the mean it is rounding error. */
export function standardErrorFromSums(sum: number, squares: number, count: number): number {
  if (count < 2) return 0;
  return Math.sqrt(Math.max(0, squares - (sum * sum) / count) / (count * (count - 1)));
}

/** Welford's recurrence: a mean and its standard error in one pass, with no draws kept and no cancellation. */
export class RunningMoments {
  private count = 0;
  private centre = 0;
  private squaredDeviations = 0;

  add(draw: number): void {
    const step = draw - this.centre;
    this.centre += step / ++this.count;
    this.squaredDeviations += step * (draw - this.centre);
  }

  get mean(): number {
    return this.centre;
  }

  get standardError(): number {
    return this.count < 2 ? 0 : Math.sqrt(this.squaredDeviations / (this.count * (this.count - 1)));
  }
}
