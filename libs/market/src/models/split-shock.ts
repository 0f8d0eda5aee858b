import type { RandomStream } from '#numerics';

const { sqrt } = Math;

/** Splits a standard normal shock into independent ones whose sum is √count times it, one at a time. */
export class SplitShock {
  private rest = 0;
  private left = 0;

  start(shock: number, count: number): void {
    this.rest = shock * sqrt(count);
    this.left = count;
  }

  next(stream: RandomStream): number {
    const left = this.left--;
    const part = left === 1 ? this.rest : this.rest / left + sqrt((left - 1) / left) * stream.normal();
    this.rest -= part;
    return part;
  }
}
