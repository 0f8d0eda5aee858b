// Operational risk, the SCR, the MCR, and the own funds that cover them.
import type { Entity } from './entity.js';
import { basicScr, lifeCharge, marketCharge, type Charge, type Losses } from './modules.js';
import type { Rules } from './regimes/index.js';

/** The linked book at the valuation date. */
export interface Book {
  readonly accountValue: number;
  readonly bestEstimate: number;
  /** Σ max(0, benefit on immediate death − best estimate). */
  readonly capitalAtRisk: number;
  /** Those of the last twelve months. */
  readonly expenses: number;
  readonly hedges: number;
}

export function linkedOperationalRisk(rules: Rules, { expenses, accountValue }: Book): number {
  if (rules.structure.linkedOperational === 'expenses')
    return rules.number('operational.linkedExpenses') * expenses;
  return rules.table('operational.linkedAssets').reduce((sum, [from, factor], i, bands) => {
    const upTo = Math.min(accountValue, bands.at(i + 1)?.[0] ?? Infinity);
    return sum + factor * Math.max(0, upTo - from);
  }, 0);
}

function otherOperationalRisk(rules: Rules, bscr: number, business: Entity['otherBusiness'] = {}): number {
  const { guaranteed = 0, discretionary = 0, other = 0, premiums = 0, previousPremiums } = business;
  const provisions = guaranteed + discretionary + other;
  if (provisions === 0 && premiums === 0) return 0;
  if (premiums > 0 && previousPremiums === undefined)
    rules.require(
      'entity.otherBusiness.previousPremiums',
      'operational risk rises with the growth in premiums',
    );
  const growth =
    premiums && Math.max(0, premiums - rules.number('operational.growth') * (previousPremiums ?? 0));
  const basic = Math.max(
    rules.number('operational.premiums') * (premiums + growth),
    rules.number('operational.provisions') * provisions,
  );
  return Math.min(rules.number('operational.cap') * bscr, basic);
}

export function solvencyRequirement(rules: Rules, entity: Entity, book: Book, losses: Losses): Charge {
  const { modules, lossAbsorption: { technicalProvisions = 0, deferredTaxes = 0 } = {}, addOn = 0 } = entity;
  const bscr = basicScr(
    rules,
    marketCharge(rules, losses, modules),
    lifeCharge(rules, losses, modules),
    modules,
  );
  const operational =
    linkedOperationalRisk(rules, book) + otherOperationalRisk(rules, bscr.value, entity.otherBusiness);
  // Neither can absorb more than the loss that is left.
  const byProvisions = Math.min(technicalProvisions, bscr.value);
  const byTaxes = Math.min(deferredTaxes, bscr.value + operational - byProvisions);
  const entered = Object.entries({ technicalProvisions: -byProvisions, deferredTaxes: -byTaxes, addOn })
    .filter(([, value]) => value !== 0)
    .map(([key, value]) => ({ key, value, entered: true }));
  const parts = [bscr, { key: 'operational', value: operational }, ...entered];
  return { key: 'scr', value: parts.reduce((sum, { value }) => sum + value, 0), parts };
}

export type MinimumRequirement = ReturnType<typeof minimumRequirement>;

export function minimumRequirement(rules: Rules, { otherBusiness = {} }: Entity, book: Book, scr: number) {
  const { guaranteed = 0, discretionary = 0, other = 0, capitalAtRisk = 0 } = otherBusiness;
  const volumes = {
    guaranteed,
    discretionary,
    linked: Math.max(0, book.bestEstimate),
    other,
    capitalAtRisk: book.capitalAtRisk + capitalAtRisk,
  };
  const linear = Object.entries(volumes).reduce(
    (sum, [key, volume]) => sum + (volume && volume * rules.number(`mcr.${key}`)),
    0,
  );
  const [floor, cap] = [rules.number('mcr.floor') * scr, rules.number('mcr.cap') * scr];
  const combined = Math.min(Math.max(linear, floor), cap);
  const absoluteFloor = Math.max(
    rules.number('mcr.absoluteFloor'),
    (rules.optional('mcr.expenseFloor') ?? 0) * book.expenses,
  );
  return { volumes, linear, floor, cap, combined, absoluteFloor, mcr: Math.max(combined, absoluteFloor) };
}

export type OwnFunds = ReturnType<typeof ownFundsOf>;

export function ownFundsOf(
  rules: Rules,
  { ownFunds }: Entity,
  book: Book,
  { riskMargin, scr, mcr }: Record<'riskMargin' | 'scr' | 'mcr', number>,
) {
  const { otherNetAssets = 0, restrictedTier1 = 0, tier2 = 0, tier3 = 0 } = ownFunds ?? {};
  const total = otherNetAssets + book.hedges + book.accountValue - book.bestEstimate - riskMargin;
  const tier1 = total - restrictedTier1 - tier2 - tier3;
  const upTo = (amount: number, key: string, limit: (share: number) => number): number =>
    amount && Math.min(amount, Math.max(0, limit(rules.number(`ownFunds.${key}`))));
  const restricted = upTo(restrictedTier1, 'restrictedTier1', (share) =>
    share === 1 ? Infinity : (tier1 * share) / (1 - share),
  );
  // Restricted Tier 1 beyond its limit counts as Tier 2.
  const second = tier2 + restrictedTier1 - restricted;
  const secondForScr = upTo(second, 'lowerTiers', (share) => share * scr);
  const third = upTo(tier3, 'tier3', (share) => share * scr);
  const tiers = (tier2: number, tier3: number) => ({
    total: tier1 + restricted + tier2 + tier3,
    tier1,
    restrictedTier1: restricted,
    tier2,
    tier3,
  });
  const eligibleForScr = tiers(
    secondForScr,
    upTo(third, 'lowerTiers', (share) => share * scr - secondForScr),
  );
  const eligibleForMcr = tiers(
    upTo(second, 'tier2OfMcr', (share) => share * mcr),
    0,
  );
  return {
    otherNetAssets,
    hedges: book.hedges,
    total,
    available: { total, tier1, restrictedTier1, tier2, tier3 },
    eligibleForScr,
    eligibleForMcr,
    scrRatio: scr > 0 ? eligibleForScr.total / scr : null,
    mcrRatio: mcr > 0 ? eligibleForMcr.total / mcr : null,
  };
}
