// The insurer's own money along a path: its cash, its positions, its treaties and its tax.
import { cededOutgo, type Entity, type Treaty } from '#capital';
import { pow } from '#numerics';
import { createOverheads, mapFlows, outgoOf } from '#policy';
import { sum } from '../shocks/figures.js';
import { TIERS, type PlanYear, type RolledBasis, type RolledYear, type YearEnd } from './basis.js';
import type { Profit, UnitFunds } from './figures.js';
import { positionYear, underPolicy, type Position } from './positions.js';
import { MONTHS, YearMarket } from './year-market.js';

/** The insurer at a year end. */
export interface Standing {
  readonly entity: Entity;
  /** In the places of today's; a position that has ended leaves a gap. */
  readonly positions: readonly (Position | undefined)[];
  readonly reinsurance: readonly Treaty[];
}

type Earned = Pick<
  Profit,
  | 'fees'
  | 'claims'
  | 'expenses'
  | 'reinsurance'
  | 'hedgeGains'
  | 'investmentReturn'
  | 'debtInterest'
  | 'currentTax'
>;

export interface YearAccounts extends Standing {
  /** The parts of profit that need no valuation of the book. */
  readonly earned: Earned;
  readonly unitFunds: UnitFunds;
  /** The tax value of the losses that are carried forward. */
  readonly lossRelief: number;
}

/** By month from 0. They are paid while any policy's term runs. */
function overheadsIn(
  { today, overheads }: RolledBasis,
  year: number,
  plan: PlanYear,
  { monthsOpen }: RolledYear,
): number[] {
  const given = today.assumptions.overheads;
  if (!given || year > (overheads?.years ?? Infinity)) return MONTHS.map(() => 0);
  const bearers = Array<number>(12 * (year - 1) + monthsOpen).fill(1);
  const amounts = createOverheads({ ...given, bearers }).monthlyAmounts(12 * year);
  return [0, ...amounts.slice(-12).map((amount) => amount * plan.experience.expenses)];
}

/** For operational risk, where today's were entered: the year's own, and whatever those had beyond the plan's first year. */
function lastYearsExpenses(basis: RolledBasis, { path, year }: YearEnd): number | undefined {
  const { expenses: entered, guaranteedBusiness } = basis.today.entity;
  if (entered === undefined) return undefined;
  const [first, own] = [1, year].map((each) => {
    const [rolled, plan] = [basis.rolled[path][each - 1], basis.paths[path].years[each - 1]];
    const { expenses, notExpenses } = rolled.movements;
    return Math.max(0, sum(expenses) - sum(notExpenses) + sum(overheadsIn(basis, each, plan, rolled)));
  });
  // There the entered amount is that of only some of the policies.
  if (guaranteedBusiness === 'other') return first > 0 ? (entered * own) / first : entered;
  return own + Math.max(0, entered - first);
}

/** A mass-lapse treaty's premium is paid evenly over the years that it has left. */
const treatiesAfterYear = (treaties: readonly Treaty[]): Treaty[] =>
  treaties.flatMap((treaty): Treaty | Treaty[] => {
    if (treaty.type !== 'mass-lapse') return treaty;
    const years = treaty.years - 1;
    return years > 0 ? { ...treaty, years, premium: (treaty.premium * years) / treaty.years } : [];
  });

const premiumsDue = (treaties: readonly Treaty[]): number =>
  sum(treaties.map((treaty) => (treaty.type === 'mass-lapse' ? treaty.premium : 0)));

/** A loss first brings back the tax that it can, and the rest is carried forward against later profits. */
function taxOn(taxable: number, { rate, carryBack = 0 }: NonNullable<Entity['tax']>, relief: number) {
  const due = rate * taxable - relief;
  const paid = Math.max(due, -carryBack);
  return { paid, relief: paid - due };
}

function nextYear(basis: RolledBasis, at: YearEnd, opening: Standing & { lossRelief: number }): YearAccounts {
  const { today, debtCoupon } = basis;
  const [market, rolled] = [new YearMarket(basis, at), basis.rolled[at.path][at.year - 1]];
  const [{ plan }, { movements }, { entity }] = [market, rolled, opening];
  const overheads = overheadsIn(basis, at.year, plan, rolled);
  const flows = MONTHS.map((month) =>
    mapFlows((flow) => movements[flow][month] + (flow === 'expenses' ? overheads[month] : 0)),
  );
  const total = mapFlows((flow) => sum(flows.map((month) => month[flow])));
  const held = opening.positions.map(
    (position, i) => position && positionYear(position, today.hedges[i], market),
  );
  const gains = (ofAssets: boolean): number =>
    sum(held.map((year, i) => (year && Boolean(today.hedges[i].isAsset) === ofAssets ? year.gain : 0)));
  const reinsurance = treatiesAfterYear(opening.reinsurance);
  const treatyPremiums = premiumsDue(opening.reinsurance) - premiumsDue(reinsurance);
  const {
    otherNetAssets = 0,
    foreseeableDividends = 0,
    restrictedTier1 = 0,
    tier2 = 0,
    tier3 = 0,
  } = entity.ownFunds ?? {};
  const coupons = debtCoupon * (restrictedTier1 + tier2 + tier3);

  // The cash account, month by month. A dividend that was foreseen is paid at once.
  const growth = (from: number, to: number): number =>
    plan.otherAssets === undefined
      ? market.cashGrowth(from, to)
      : pow(1 + plan.otherAssets, (to - from) / 12);
  const receipts = MONTHS.map(
    (month) =>
      cededOutgo(opening.reinsurance, flows[month]) -
      outgoOf(flows[month]) +
      sum(held.map((year) => year?.cash[month] ?? 0)),
  );
  const invested = otherNetAssets - foreseeableDividends;
  const cash = receipts.reduce(
    (balance, amount, month) => balance * growth(Math.max(0, month - 1), month) + amount,
    invested,
  );

  const interest =
    invested * (growth(0, 12) - 1) + sum(receipts.map((amount, month) => amount * (growth(month, 12) - 1)));
  const beforeTax = {
    fees: total.baseFees + total.riderFees,
    claims: -total.claims,
    expenses: -total.expenses,
    reinsurance: cededOutgo(opening.reinsurance, total) - treatyPremiums,
    hedgeGains: gains(false),
    investmentReturn: interest + gains(true),
    debtInterest: -coupons,
  };

  const { balanceSheet } = basis.assessed[0];
  const accountsAt = (year: number): number =>
    year > 0 ? sum(basis.rolled[at.path][year - 1].held) : balanceSheet.unitAssets;
  const [first, { tax }] = [today.entity.tax, entity];
  const provisions =
    first?.provisions !== undefined && accountsAt(0) > 0
      ? (first.provisions * accountsAt(at.year)) / accountsAt(0)
      : first?.provisions;
  const setAside =
    provisions === undefined
      ? 0
      : provisions - accountsAt(at.year) - ((tax?.provisions ?? 0) - accountsAt(at.year - 1));
  const { paid, relief } = tax
    ? taxOn(sum(Object.values(beforeTax)) - setAside, tax, opening.lossRelief)
    : { paid: 0, relief: 0 };

  const { raised } = plan;
  return {
    entity: {
      ...entity,
      symmetricAdjustment: plan.symmetricAdjustment,
      expenses: lastYearsExpenses(basis, at),
      tax: first && {
        ...first,
        provisions,
        otherLiability: (first.otherLiability ?? 0) - relief,
        // An amount today, even 0, says that losses can be carried back.
        carryBack: first.carryBack === undefined ? undefined : Math.max(0, paid),
      },
      ownFunds: {
        otherNetAssets:
          cash - treatyPremiums - coupons - paid - plan.dividends + sum(TIERS.map((tier) => raised[tier])),
        restrictedTier1: restrictedTier1 + raised.restrictedTier1,
        tier2: tier2 + raised.tier2,
        tier3: tier3 + raised.tier3,
      },
    },
    positions: held.map((year) => year?.closing),
    reinsurance,
    earned: { ...beforeTax, currentTax: -paid },
    unitFunds: {
      premiums: sum(movements.premiums),
      fundReturn: sum(movements.fundReturn),
      claims: total.claims,
      fees: -beforeTax.fees,
      benefits: -sum(movements.benefits),
    },
    lossRelief: relief,
  };
}

/** Each year of a path, up to a year end. */
export function accountsTo(basis: RolledBasis, { path, year: last }: YearEnd): YearAccounts[] {
  const { entity, hedges, reinsurance = [] } = basis.today;
  const positions = hedges.map((position) => underPolicy(position, basis.paths[path].hedging));
  const years: YearAccounts[] = [];
  for (let year = 1; year <= last; year++)
    years.push(
      nextYear(basis, { path, year }, years.at(-1) ?? { entity, positions, reinsurance, lossRelief: 0 }),
    );
  return years;
}
