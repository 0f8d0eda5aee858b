import type { Policy } from '#policy';
import type { ProjectionBasis, Tile, Variant } from '../tile.js';
import { ASSUMPTION_FIELDS, AssumptionEncoder } from './encode-assumptions.js';
import { PolicyEncoder } from './encode.js';
import type { Heap } from './heap.js';
import { Field } from './layout.js';

function groupOf({ groups }: Tile, policy: number): number {
  if (!groups) return 0;
  const group = groups.of[policy];
  if (Number.isInteger(group) && group >= 0 && group < groups.count) return group;
  throw new RangeError(`policy ${policy} of the tile is in group ${group}, of ${groups.count} groups`);
}

export const longestTerm = (policies: readonly Policy[]): number =>
  policies.reduce((longest, { termMonths }) => Math.max(longest, termMonths), 0);

/** A tile's policies in the kernel's memory. */
export interface LoadedBook {
  readonly records: number;
  /** The longest term. */
  readonly months: number;
  /** The last month in which a policy or its annuity pays. */
  readonly lastPayment: number;
  /** The weights of each fund that the policies hold. */
  readonly funds: readonly (readonly number[])[];
  /** By month of maturity: the most yearly payments of any annuity that starts then. */
  readonly annuityYears: ReadonlyMap<number, number>;
  /** The address of every policy's assumptions, for each `assumptionsFor` of the variants. */
  readonly assumptions: ReadonlyMap<Variant['assumptionsFor'], number>;
}

export function loadBook(heap: Heap, tile: Tile, basis: ProjectionBasis): LoadedBook {
  const { policies, variants = [] } = tile;
  const terms = new PolicyEncoder(heap, basis.market);
  const encoder = new AssumptionEncoder(heap);
  const records = heap.reserve(policies.length * Field.Size);
  const assumptions = new Map<Variant['assumptionsFor'], number>();
  for (const assumptionsFor of new Set(variants.map((variant) => variant.assumptionsFor))) {
    assumptions.set(assumptionsFor, heap.reserve(policies.length * ASSUMPTION_FIELDS));
  }

  policies.forEach((policy, i) => {
    const record = records + i * Field.Size * 8;
    terms.write(record, policy, groupOf(tile, i));
    const base = encoder.encode(policy, basis.assumptionsFor(policy));
    encoder.write(record, base);
    for (const [assumptionsFor, table] of assumptions) {
      const variant = assumptionsFor ? encoder.encode(policy, assumptionsFor(policy), base) : base;
      encoder.write(table + i * ASSUMPTION_FIELDS * 8, variant, base);
    }
  });

  const { annuityYears } = encoder;
  const months = longestTerm(policies);
  const lastPayment = Math.max(
    months,
    ...[...annuityYears].map(([month, years]) => month + 12 * (years - 1)),
  );
  return { records, months, lastPayment, funds: terms.fundWeights, annuityYears, assumptions };
}
