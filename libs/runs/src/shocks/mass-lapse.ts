// A share of the policies surrenders at once. Each is paid its surrender value, and gives up its account.
import { PairwiseSum } from '#numerics';
import type { Policy } from '#policy';
import { POLICY_BLOCK, surrenders, type Variant } from '#projection';
import type { LoadedTile } from '../tiles/load.js';

export class MassLapse {
  private allowed?: boolean[];

  constructor(private readonly loaded: LoadedTile) {}

  staying(share = 0): readonly Policy[] {
    const { policies } = this.loaded;
    if (share === 0) return policies;
    return policies.map((policy, i) => (this.canSurrender(i) ? { ...policy, remaining: 1 - share } : policy));
  }

  /** By policy: what is paid beyond the account after the market's move, or, if negative, what is kept of it. */
  paid(share = 0, variant: Variant): Float64Array {
    const { policies, projection } = this.loaded;
    if (share === 0) return new Float64Array(policies.length);
    const { contractFor } = variant;
    const surrenderOf = surrenders({ ...projection, ...(contractFor && { contractFor }) }, variant);
    return Float64Array.from(policies, (policy, i) => {
      const { value = 0, account = 0 } = (this.canSurrender(i) && surrenderOf(policy)) || {};
      return share * policy.count * (value - account);
    });
  }

  /** As the policy stands before any other shock. */
  private canSurrender(i: number): boolean {
    const { policies, projection } = this.loaded;
    return (this.allowed ??= policies.map(surrenders(projection)).map(Boolean))[i];
  }
}

function sumByBlocks(values: Float64Array): number {
  const sum = new PairwiseSum();
  for (let first = 0; first < values.length; first += POLICY_BLOCK)
    sum.add(Float64Array.of(values.subarray(first, first + POLICY_BLOCK).reduce((a, b) => a + b, 0)));
  return sum.total()[0];
}

/** For each case in turn, two sums: what is paid beyond accounts, a claim; and what is kept of them, a base fee. */
export const claimsAndFees = (paid: readonly Float64Array[]): Float64Array =>
  Float64Array.from(
    paid.flatMap((amounts) =>
      [1, -1].map((sign) => sumByBlocks(amounts.map((amount) => Math.max(sign * amount, 0)))),
    ),
  );
