// Whether a run's products fit its market and its assumptions.
import { findName, suggestion } from '#errors';
import type { Policy } from '#policy';
import type { Assumption, Product } from '#product';
import type { PartOf } from '../assumptions/basis.js';
import type { Findings } from '../common/findings.js';

export function checkLevels({ levels, file }: Product, funds: readonly string[], { faults }: Findings): void {
  for (const fund of levels)
    if (findName(funds, fund) < 0)
      faults.add({
        file,
        cause: `level("${fund}") names no fund or index of the market${suggestion(fund, funds)}`,
      });
}

/** The same name must not add unlike things together without a word. */
export function checkFlowNames(products: readonly Product[], { warnings }: Findings): void {
  const first = new Map<string, { verb: string; product: string }>();
  const said = new Set<string>();
  for (const { flows, name: product } of products)
    for (const { name, verb } of flows) {
      const earlier = first.get(name) ?? { verb, product };
      first.set(name, earlier);
      if (earlier.verb !== verb)
        said.add(
          `flows.${name} adds together "${earlier.verb} ${name}" of ${earlier.product} and "${verb} ${name}" of ${product}.`,
        );
    }
  warnings.push(...said);
}

/** Each assumption's key in a specification, the name that reads it, and whether it is given. */
const ASSUMPTIONS: Record<
  Assumption,
  readonly [key: string, name: string, isGiven: (part: PartOf) => boolean]
> = {
  mortality: ['mortality', 'mortality', (part) => part('mortality') !== 'none'],
  annuitants: ['annuitantMortality', 'an annuity', (part) => part('annuitantMortality') !== undefined],
  lapse: ['lapse', 'lapse', (part) => [part('lapse')?.rate ?? 0].flat().some((rate) => rate > 0)],
  'dynamic lapse': ['lapse.dynamic', 'dynamic_lapse', (part) => part('lapse')?.dynamic !== undefined],
  expenses: ['expenses', 'expense', (part) => (part('expenses')?.perPolicy ?? 0) > 0],
};

/**
 * One warning for each assumption that a policy is given, and that no formula of its product reads. Few products have
 * annuities, so it is enough that one of the run's `others` reads their mortality.
 */
export const unreadAssumptions = (
  product: Product,
  part: PartOf,
  others: readonly Product[] = [],
): { key: string; text: (policies: string) => string }[] =>
  (Object.keys(ASSUMPTIONS) as Assumption[]).flatMap((assumption) => {
    const [key, name, isGiven] = ASSUMPTIONS[assumption];
    const byAnnuities =
      assumption === 'mortality' && !part('annuitantMortality') && product.assumptions.has('annuitants');
    const readers = assumption === 'annuitants' ? [product, ...others] : [product];
    if (readers.some(({ assumptions }) => assumptions.has(assumption)) || byAnnuities || !isGiven(part))
      return [];
    const text = (policies: string): string =>
      product.tables.has(`${name} rate`)
        ? `The table ${name} of the product ${product.name} takes the place of assumptions.${key} and its overrides for ${policies}.`
        : `No formula of the product ${product.name} reads ${name}, so assumptions.${key} has no effect on ${policies}.`;
    return [{ key: `unread ${key} ${product.name}`, text }];
  });

/** The policy as its second life, if its product has one. */
export function secondLifeOf(policy: Policy): Policy | undefined {
  const { second_sex: sex, second_age: age } = policy.terms ?? {};
  return (sex === 'M' || sex === 'F') && typeof age === 'number'
    ? { ...policy, sex, ageMonths: 12 * age }
    : undefined;
}
