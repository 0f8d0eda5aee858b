import { expm1, log1p } from '#numerics';

/** 1 − (1 − yearly)^(1/12): the monthly rate of a decrement whose force is level over the year. */
export const monthlyRate = (yearly: number): number => -expm1(log1p(-yearly) / 12);

/** Gives views of the sequence `term(0)`, `term(1)`, …, working out each term once and only when it is needed. */
export function cachedSequence(term: (i: number) => number): (first: number, count: number) => Float64Array {
  let terms = new Float64Array(0);
  return (first, count) => {
    if (first + count > terms.length) {
      const longer = new Float64Array(Math.max(first + count, 2 * terms.length));
      longer.set(terms);
      for (let i = terms.length; i < longer.length; i++) longer[i] = term(i);
      terms = longer;
    }
    return terms.subarray(first, first + count);
  };
}
