// A book's overheads are shared, month by month, among the policies whose term has not ended.
import type { Curve } from '#market';
import { createOverheads, type Policy } from '#policy';
import type { Findings } from '../common/findings.js';
import type { BookAssumptionsSpec } from '../schemas/assumptions-spec.js';
import type { BookAssumptions } from './basis.js';

/** Element j of `countsByTerm` is the number of policies with j months to run. */
export function overheadsOf(
  { overheads, expenses }: BookAssumptionsSpec,
  countsByTerm: Float64Array,
  { warnings }: Findings,
): Pick<BookAssumptions, 'overheads'> {
  if (!overheads) return {};
  const { amount, years = Infinity, inflation = expenses?.inflation ?? 0 } = overheads;
  const longest = Math.max(
    0,
    countsByTerm.findLastIndex((count) => count > 0),
  );
  const bearers = Array<number>(longest);
  for (let month = longest, count = 0; month > 0; month--) bearers[month - 1] = count += countsByTerm[month];
  if (years < Infinity && 12 * years > longest)
    warnings.push(
      `The overheads end with the longest term, after ${longest} months, and not after ${years} years.`,
    );
  return { overheads: { amount, inflation, bearers: bearers.slice(0, 12 * years) } };
}

/** The present value of one policy's overheads, which no scenario changes. */
export function overheadValues({ overheads }: BookAssumptions, curve: Curve): (policy: Policy) => number {
  const upTo = [0];
  const amounts = overheads ? createOverheads(overheads).monthlyAmounts(overheads.bearers.length) : [];
  amounts.forEach((amount, i) => upTo.push(upTo[i] + amount * curve.discount((i + 1) / 12)));
  return ({ termMonths }) => upTo[Math.min(termMonths, amounts.length)];
}
