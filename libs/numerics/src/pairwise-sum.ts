/**
 * Adds vectors in a binary tree that depends only on how many there are. Every aligned group of 2^k vectors is one
 * branch, so adding such groups' totals (the last group may be short) gives the bits of adding the vectors singly.
 */
export class PairwiseSum {
  /** Like the digits of a binary counter: entry k is the sum of 2^k vectors, or absent. */
  private readonly branches: (Float64Array | undefined)[] = [];
  private width: number | undefined;

  /** Copies `vector`, so the caller may use it again. */
  add(vector: Float64Array): void {
    this.width ??= vector.length;
    if (vector.length !== this.width) {
      throw new RangeError(`cannot add a vector of length ${vector.length} to those of length ${this.width}`);
    }
    let carry = vector;
    let level = 0;
    for (let branch; (branch = this.branches[level]); level++) {
      carry = addInto(branch, carry);
      this.branches[level] = undefined;
    }
    this.branches[level] = level === 0 ? vector.slice() : carry;
  }

  /** A new vector; an empty one if nothing was added. */
  total(): Float64Array {
    let total: Float64Array | undefined;
    for (const branch of this.branches) {
      if (branch) total = total ? addInto(total, branch) : branch.slice();
    }
    return total ?? new Float64Array(0);
  }
}

function addInto(target: Float64Array, addend: Float64Array): Float64Array {
  for (let i = 0; i < target.length; i++) target[i] += addend[i];
  return target;
}
