import { exp } from '#numerics';
import { accountValue, type Assumptions, type DynamicLapse, type Mortality, type Policy } from '#policy';
import { rolloverMonths, withdraws } from './events.js';
import { asWhole, type Heap } from './heap.js';
import { Field, Method, Shape } from './layout.js';
import { RateTables } from './rate-tables.js';

/** The doubles of a policy's record that depend on its assumptions. */
export const ASSUMPTION_FIELDS: number = Field.Term;

interface Table {
  readonly values: Float64Array;
  readonly address: number;
}

/** One policy's assumptions, as they lie in the kernel's memory. */
export interface EncodedAssumptions {
  readonly source: Assumptions;
  readonly deaths: Table;
  readonly lapses: Table;
  readonly expenses: Table;
  readonly annuity: Table;
  readonly shape: number;
}

const NO_ANNUITY: Table = { values: new Float64Array(0), address: 0 };
const LAPSES_SEE_ACCOUNT = Shape.DynamicLapse | Shape.FadingLapse | Shape.BoundedLapse;

/** The steady loop takes the lapse multiplier's bounds from its intercept, which beyond this would lose six bits. */
const STEEPEST_INTERCEPT = 64;

const interceptOf = ({ slope, trigger }: DynamicLapse): number => 1 + slope * trigger;

function shapeOf(policy: Policy, lapseRates: Float64Array, dynamic: DynamicLapse | undefined): number {
  const { deathRule, deathBase } = policy;
  // A ratchet or a reset lifts a base of zero to the account.
  const paysOnDeath = deathBase > 0 || (deathRule !== 'level' && deathRule !== 'rollup');
  const reachesCap =
    dynamic !== undefined && dynamic.max > 1 && lapseRates.some((rate) => rate * dynamic.max > 1);
  const fades = withdraws(policy) || accountValue(policy) === 0;
  const bounded = policy.surrenderFloor > 0 || reachesCap;
  const steep = dynamic !== undefined && Math.abs(interceptOf(dynamic)) > STEEPEST_INTERCEPT;
  return (
    (fades || bounded || steep || rolloverMonths(policy).length > 0 ? 0 : Shape.Steady) |
    (paysOnDeath ? Shape.DeathClaims : 0) |
    (dynamic ? Shape.DynamicLapse : 0) |
    (fades ? Shape.FadingLapse : 0) |
    (bounded ? Shape.BoundedLapse : 0) |
    (deathRule === 'living' ? Shape.DeathFollowsLiving : 0) |
    (policy.livingType === 'none' ? 0 : Shape.LivingGuarantee)
  );
}

/** The expected yearly payments that 1 of a GMIB's base buys: survival / a_guaranteed. */
function annuityPayments(policy: Policy, mortality: Mortality): Float64Array {
  const survival = mortality.yearlySurvival(policy, policy.termMonths);
  const discount = exp(-policy.annuityRate);
  let guaranteed = 0;
  for (let year = survival.length - 1; year >= 0; year--) guaranteed = survival[year] + discount * guaranteed;
  const payments = survival.slice();
  for (let year = 0; year < payments.length; year++) payments[year] /= guaranteed;
  return payments;
}

function equal(a: Float64Array, b: Float64Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

const sameDynamic = (a?: DynamicLapse, b?: DynamicLapse): boolean =>
  a?.slope === b?.slope && a?.trigger === b?.trigger && a?.min === b?.min && a?.max === b?.max;

function methodOf(variant: EncodedAssumptions, base: EncodedAssumptions): Method {
  if (
    variant.lapses !== base.lapses ||
    !sameDynamic(variant.source.lapse.dynamic, base.source.lapse.dynamic)
  ) {
    return (variant.shape | base.shape) & LAPSES_SEE_ACCOUNT ? Method.Project : Method.Reweight;
  }
  if (variant.deaths !== base.deaths || variant.annuity !== base.annuity) return Method.Reweight;
  return variant.expenses === base.expenses ? Method.Copy : Method.ReweightExpenses;
}

/** Writes the fields before `Field.Term`, for the base or for a variant. */
export class AssumptionEncoder {
  /** By month of maturity: the most yearly payments of any annuity that starts then. */
  readonly annuityYears = new Map<number, number>();
  private readonly tables: RateTables;
  private readonly record = new Float64Array(ASSUMPTION_FIELDS);

  constructor(private readonly heap: Heap) {
    this.tables = new RateTables(heap);
  }

  /** A variant's table that equals the `base`'s is the base's own, which is how the two are compared. */
  encode(policy: Policy, source: Assumptions, base?: EncodedAssumptions): EncodedAssumptions {
    const { mortality, lapse, expenses } = source;
    const months = policy.termMonths;
    const keepsMortality = mortality === base?.source.mortality;
    const lapses =
      lapse === base?.source.lapse
        ? base.lapses
        : this.table(lapse.monthlyRates(policy, months), base?.lapses);
    return {
      source,
      deaths: keepsMortality ? base.deaths : this.table(mortality.monthlyRates(policy, months), base?.deaths),
      lapses,
      expenses:
        expenses === base?.source.expenses
          ? base.expenses
          : this.table(expenses.monthlyAmounts(months), base?.expenses),
      annuity: keepsMortality ? base.annuity : this.annuity(policy, mortality, base?.annuity),
      shape: shapeOf(policy, lapses.values, lapse.dynamic),
    };
  }

  write(address: number, encoded: EncodedAssumptions, base = encoded): void {
    const record = this.record.fill(0);
    record[Field.Shape] = asWhole(encoded.shape);
    record[Field.Method] = asWhole(methodOf(encoded, base));
    record[Field.DeathRates] = asWhole(encoded.deaths.address);
    record[Field.LapseRates] = asWhole(encoded.lapses.address);
    record[Field.Expenses] = asWhole(encoded.expenses.address);
    record[Field.Annuity] = asWhole(encoded.annuity.address);
    record[Field.AnnuityYears] = asWhole(encoded.annuity.values.length);
    if (encoded.source.lapse.dynamic) {
      const { slope, min, max } = encoded.source.lapse.dynamic;
      record[Field.LapseIntercept] = interceptOf(encoded.source.lapse.dynamic);
      record[Field.LapseSlope] = slope;
      record[Field.LapseMin] = min;
      record[Field.LapseMax] = Math.min(max, Number.MAX_VALUE);
    }
    this.heap.write(address, record);
  }

  private table(values: Float64Array, base?: Table): Table {
    return base && equal(values, base.values) ? base : { values, address: this.tables.addressOf(values) };
  }

  private annuity(policy: Policy, mortality: Mortality, base?: Table): Table {
    if (policy.livingType !== 'income') return NO_ANNUITY;
    const payments = annuityPayments(policy, mortality);
    const known = this.annuityYears.get(policy.termMonths) ?? 0;
    this.annuityYears.set(policy.termMonths, Math.max(known, payments.length));
    // Few policies have the same age at maturity and rate, so a shared copy is not worth a search.
    return base && equal(payments, base.values)
      ? base
      : { values: payments, address: this.heap.append(payments) };
  }
}
