import type { Entity } from './entity.js';
import type { Book } from './measures.js';
import type { Rules } from './regimes/index.js';

type Volumes = Pick<Book, 'accountValue' | 'expenses' | 'guaranteed'>;

function linkedCharge(rules: Rules, { expenses, accountValue }: Volumes): number {
  if (rules.structure.linkedOperational === 'expenses')
    return rules.number('operational.linkedExpenses') * expenses;
  return rules.table('operational.linkedAssets').reduce((sum, [from, factor], i, bands) => {
    const upTo = Math.min(accountValue, bands.at(i + 1)?.[0] ?? Infinity);
    return sum + factor * Math.max(0, upTo - from);
  }, 0);
}

export type OperationalRisk = ReturnType<typeof operationalRisk>;

/** Every volume is gross of reinsurance. */
export function operationalRisk(
  rules: Rules,
  { otherBusiness = {}, guaranteedBusiness }: Pick<Entity, 'otherBusiness' | 'guaranteedBusiness'>,
  book: Volumes,
  bscr: number,
) {
  const { guaranteed = 0, discretionary = 0, other = 0, premiums = 0, previousPremiums } = otherBusiness;
  const moved = guaranteedBusiness === 'other' ? book.guaranteed : 0;
  const provisions = guaranteed + discretionary + other + moved;
  if (premiums > 0 && previousPremiums === undefined)
    rules.require(
      'entity.otherBusiness.previousPremiums',
      'operational risk rises with the growth in premiums',
    );
  const growth =
    premiums && Math.max(0, premiums - rules.number('operational.growth') * (previousPremiums ?? 0));
  const onPremiums = premiums && rules.number('operational.premiums') * (premiums + growth);
  const onProvisions = provisions > 0 ? rules.number('operational.provisions') * provisions : 0;
  const cap = rules.number('operational.cap') * bscr;
  const capped = Math.min(cap, Math.max(onPremiums, onProvisions));
  const linked = linkedCharge(rules, { ...book, accountValue: Math.max(0, book.accountValue - moved) });
  return {
    provisions,
    movedProvisions: moved,
    premiums,
    previousPremiums: previousPremiums ?? 0,
    expenses: book.expenses,
    onProvisions,
    onPremiums,
    cap,
    capped,
    linked,
    total: capped + linked,
  };
}
