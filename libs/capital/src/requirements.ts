// The SCR, the MCR, and the own funds that cover them.
import { absorptionOf, type DeferredTax } from './absorption.js';
import { defaultCharge, type CreditRisk } from './counterparties.js';
import type { Entity } from './entity.js';
import type { Book } from './measures.js';
import { basicScr, mitigationOf, type Charge, type Losses } from './modules.js';
import { operationalRisk } from './operational.js';
import type { Rules } from './regimes/index.js';

export function solvencyRequirement(
  rules: Rules,
  entity: Entity,
  { book, losses, credit, tax }: { book: Book; losses: Losses; credit: CreditRisk; tax?: DeferredTax },
) {
  const { modules, addOn = 0 } = entity;
  const { charge, names } = defaultCharge(rules, credit, mitigationOf(rules, losses), modules?.default);
  const bscr = basicScr(rules, losses, modules, charge);
  const operational = operationalRisk(rules, entity, book, bscr.value);
  const absorption = absorptionOf(entity, tax, bscr.value, operational.total);
  const isEntered = !tax || entity.lossAbsorption?.deferredTaxes !== undefined;
  const further = [
    { key: 'technicalProvisions', value: -absorption.technicalProvisions, entered: true },
    { key: 'deferredTaxes', value: -absorption.deferredTaxes, entered: isEntered },
    { key: 'addOn', value: addOn, entered: true },
  ].filter(({ value }) => value !== 0);
  const parts = [bscr, { key: 'operational', value: operational.total }, ...further];
  const scr: Charge = { key: 'scr', value: parts.reduce((sum, { value }) => sum + value, 0), parts };
  return { scr, bscr, credit: charge, names, operational, absorption };
}

export type MinimumRequirement = ReturnType<typeof minimumRequirement>;

/** Its volumes are net of reinsurance. */
export function minimumRequirement(rules: Rules, entity: Entity, book: Book, scr: number) {
  const { reinsured = {}, ...gross } = entity.otherBusiness ?? {};
  const net = (key: keyof typeof reinsured): number => Math.max(0, (gross[key] ?? 0) - (reinsured[key] ?? 0));
  const volumes = {
    guaranteed: net('guaranteed'),
    discretionary: net('discretionary'),
    linked: Math.max(0, book.bestEstimate + book.adjustments - book.recoverables),
    other: net('other'),
    capitalAtRisk: book.capitalAtRisk + net('capitalAtRisk'),
  };
  const linear = Object.entries(volumes).reduce(
    (sum, [key, volume]) => sum + (volume && volume * rules.number(`mcr.${key}`)),
    0,
  );
  const [floor, cap] = [rules.number('mcr.floor') * scr, rules.number('mcr.cap') * scr];
  const combined = Math.min(Math.max(linear, floor), cap);
  const absoluteFloor = Math.max(
    rules.number('mcr.absoluteFloor'),
    (rules.optional('mcr.expenseFloor') ?? 0) * (entity.operatingExpenses ?? book.expenses),
  );
  return { volumes, linear, floor, cap, combined, absoluteFloor, mcr: Math.max(combined, absoluteFloor) };
}

export type OwnFunds = ReturnType<typeof ownFundsOf>;

export function ownFundsOf(
  rules: Rules,
  { ownFunds }: Entity,
  book: Book,
  figures: Record<'riskMargin' | 'scr' | 'mcr' | 'deferredTax', number>,
) {
  const { riskMargin, scr, mcr, deferredTax } = figures;
  const { otherNetAssets = 0, restrictedTier1 = 0, tier2 = 0, foreseeableDividends = 0 } = ownFunds ?? {};
  const { hedges, recoverables, adjustments } = book;
  const assets = otherNetAssets + hedges + recoverables + book.accountValue;
  const total = assets - book.bestEstimate - adjustments - riskMargin - deferredTax - foreseeableDividends;
  // A net deferred tax asset is Tier 3.
  const tier3 = (ownFunds?.tier3 ?? 0) + Math.max(0, -deferredTax);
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
    hedges,
    recoverables,
    adjustments,
    deferredTax,
    foreseeableDividends,
    total,
    available: { total, tier1, restrictedTier1, tier2, tier3 },
    eligibleForScr,
    eligibleForMcr,
    scrRatio: scr > 0 ? eligibleForScr.total / scr : null,
    mcrRatio: mcr > 0 ? eligibleForMcr.total / mcr : null,
  };
}
