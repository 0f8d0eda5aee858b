// A projected book of any products, as an in-force file.
import { termOf, type Holding, type Policy, type Term } from '#policy';
import { csvLine } from '../csv-writer.js';
import { PROJECTED_STATE, stateCell } from './projected-state.js';

export interface ProjectedLayout {
  /** The products' own columns, and the labels. */
  readonly columns: readonly string[];
  /** The first stands for a holding that names none. */
  readonly funds: readonly string[];
}

const cellOf = (term: Term | undefined): string | number =>
  term === undefined || term === Infinity ? '' : typeof term === 'object' ? term.join(' ') : term;

/** One holding for each fund, since a file has one column for it. */
function byFund(holdings: readonly Holding[], first: string): Holding[] {
  const merged = new Map<string, Holding>();
  for (const held of holdings) {
    const fund = held.fund ?? first;
    const { value = 0, allocation = 0 } = merged.get(fund) ?? {};
    merged.set(fund, {
      ...held,
      fund,
      value: value + held.value,
      allocation: allocation + (held.allocation ?? 0),
    });
  }
  return [...merged.values()];
}

export async function* projectedCsv(
  batches: AsyncIterable<readonly Policy[]>,
  { columns, funds }: ProjectedLayout,
): AsyncIterable<string> {
  const fixed = ['policy_id', 'sex', 'age', 'term_months', 'duration_months', 'count'];
  yield csvLine([...fixed, ...columns, ...funds.map((fund) => `fund_${fund}`), PROJECTED_STATE]);
  function line(given: Policy): string {
    const policy = { ...given, holdings: byFund(given.holdings, funds[0]) };
    const { id, sex, ageMonths, termMonths, durationMonths, count, labels, holdings, history } = policy;
    const own = (name: string): Term | undefined =>
      termOf(policy, name) ?? (Object.hasOwn(labels, name) ? labels[name] : undefined);
    return csvLine([
      ...[id, sex, ageMonths / 12, termMonths, durationMonths, count],
      ...columns.map((name) => cellOf(own(name))),
      ...funds.map((name) => holdings.find(({ fund }) => fund === name)?.value ?? ''),
      history ? stateCell(policy, history) : '',
    ]);
  }
  for await (const policies of batches) yield policies.map(line).join('');
}
