import { NumericalError } from '#errors';
import { brentRoot } from '#numerics';

const HIGHEST_FEE = 0.99;

/** The lowest yearly rider fee found at which `guaranteeValue`, claims less rider fees, is zero. */
export function fairFee(guaranteeValue: (riderFee: number) => number): number {
  const known = new Map<number, number>();
  const valueAt = (fee: number): number => {
    if (!known.has(fee)) known.set(fee, guaranteeValue(fee));
    return known.get(fee)!;
  };
  if (valueAt(0) <= 0) return 0;
  // A higher fee drains the account and so raises the claims too: the value may turn upward again.
  for (let low = 0, high = 0.005; low < HIGHEST_FEE; low = high, high = Math.min(2 * high, HIGHEST_FEE)) {
    if (valueAt(high) <= 0) return brentRoot(valueAt, low, high, 1e-13);
  }
  throw new NumericalError(
    'there is no fair fee: the claims exceed the fees at every rate tried, up to 99% a year',
  );
}
