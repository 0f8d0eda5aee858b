/** Puts that expire together: the sum of weight × max(strike − level, 0). */
export class Shortfall {
  /** Falling. */
  readonly strikes: Float64Array;
  readonly weights: Float64Array;
  /** Entry n sums the first n puts. */
  private readonly counts: Float64Array;
  private readonly amounts: Float64Array;

  constructor(weightByStrike: ReadonlyMap<number, number>) {
    this.strikes = Float64Array.from(weightByStrike.keys()).sort().reverse();
    this.weights = this.strikes.map((strike) => weightByStrike.get(strike) as number);
    this.counts = new Float64Array(this.strikes.length + 1);
    this.amounts = this.counts.slice();
    this.weights.forEach((weight, i) => {
      this.counts[i + 1] = this.counts[i] + weight;
      this.amounts[i + 1] = this.amounts[i] + weight * this.strikes[i];
    });
  }

  get highestStrike(): number {
    return this.strikes[0];
  }

  at(level: number): number {
    let low = 0;
    for (let high = this.strikes.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.strikes[middle] > level) low = middle + 1;
      else high = middle;
    }
    return this.amounts[low] - this.counts[low] * level;
  }
}
