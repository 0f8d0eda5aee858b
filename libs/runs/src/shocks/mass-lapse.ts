// A share of the policies surrenders at once. Each is paid its surrender value, and gives up its account.
import { PairwiseSum } from '#numerics';
import { CASH_FLOWS, mapFlows, type CashFlows, type Policy } from '#policy';
import { POLICY_BLOCK, surrenders, type Surrender, type Variant } from '#projection';
import type { LoadedTile } from '../tiles/load.js';

/** What is paid beyond the account is a claim, and what is kept of it a base fee. */
export const flowsOnSurrender = ({ value, account, expense }: Surrender, count: number): CashFlows => ({
  claims: count * Math.max(value - account, 0),
  riderFees: 0,
  baseFees: count * Math.max(account - value, 0),
  expenses: count * expense,
});

export class MassLapse {
  private allowed?: boolean[];

  constructor(private readonly loaded: LoadedTile) {}

  staying(share = 0): readonly Policy[] {
    const { policies } = this.loaded;
    if (share === 0) return policies;
    return policies.map((policy, i) => (this.canSurrender(i) ? { ...policy, remaining: 1 - share } : policy));
  }

  /** By policy, after the market's move. A case with no mass lapse has none. */
  paid(share = 0, variant: Variant): CashFlows<Float64Array> | undefined {
    if (share === 0) return undefined;
    const { policies, projection } = this.loaded;
    const { contractFor, assumptionsFor } = variant;
    const basis = {
      ...projection,
      ...(contractFor && { contractFor }),
      ...(assumptionsFor && { assumptionsFor }),
    };
    const surrenderOf = surrenders(basis, variant);
    const flows = policies.map((policy, i) => {
      const surrender = this.canSurrender(i) && surrenderOf(policy);
      return surrender ? flowsOnSurrender(surrender, share * policy.count) : undefined;
    });
    return mapFlows((flow) => Float64Array.from(flows, (each) => each?.[flow] ?? 0));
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

/** For each case in turn, the sum of each flow. */
export const totalsOf = (paid: readonly (CashFlows<Float64Array> | undefined)[]): Float64Array =>
  Float64Array.from(
    paid.flatMap((flows) => CASH_FLOWS.map((flow) => (flows ? sumByBlocks(flows[flow]) : 0))),
  );
