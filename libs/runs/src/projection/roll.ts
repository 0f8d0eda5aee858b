// The stored books, block by block, along a path.
import { CASH_FLOWS, accountValue, type AssumptionShock, type History, type Policy } from '#policy';
import {
  contractOf,
  POLICY_BLOCK,
  rollWithAccounts,
  surrenders,
  type Movement,
  type ProjectionBasis,
} from '#projection';
import { shockedAssumptionsOf } from '../assumptions/basis.js';
import { rollAssumptions } from '../assumptions/roll.js';
import { projectionBasisOf } from '../book/basis.js';
import type { ChunkRange } from '../common/inputs.js';
import { mapValues } from '../common/records.js';
import type { MarketBasis } from '../market/basis.js';
import { byProduct, contractsOf } from '../products/basis.js';
import { shockedContract } from '../products/shocks.js';
import { flowsOnSurrender } from '../shocks/mass-lapse.js';
import { yearsAfter, type PlanBasis, type YearEnd } from './basis.js';
import { withinCohorts } from './cohorts.js';
import { YearMarket } from './year-market.js';

/** A stored chunk of the book in force, or of the business that is sold at the start of a year. */
export interface Block extends ChunkRange {
  readonly soldIn?: number;
}

/** Those of a year end. Each year's list starts with the last one's. */
export function blocksOf({ today, newBusiness, paths }: PlanBasis, { path, year }: YearEnd): Block[] {
  const of = ({ reading, policies }: PlanBasis['today']['portfolio'], soldIn?: number): Block[] =>
    Array.from({ length: Math.ceil(policies / POLICY_BLOCK) }, (_, first) => ({
      reading,
      first,
      count: 1,
      soldIn,
    }));
  const sold = paths[path].years
    .slice(0, year)
    .flatMap(({ sales }, i) => (newBusiness && sales > 0 ? of(newBusiness.portfolio, i + 1) : []));
  return [...of(today.portfolio), ...sold];
}

export const chunkOf = ({ reading, first, count }: Block): ChunkRange => ({ reading, first, count });

/** Sees a year of each policy pass. */
export interface Observer {
  take(movement: Movement, month: number, amount: number): void;
  /** A stored policy's rows at the year's end, the joins that made them, and the months of the year that it ran for. */
  close(rows: readonly Policy[], merges: number, months: number): void;
}

const UNSEEN: Observer = { take() {}, close() {} };

/** A rolled policy as a book of the later date would have it: its lists of months count from then. */
function restated(policy: Policy, id: string, count: number): Policy {
  const later = (months: readonly number[]): number[] =>
    months.map((month) => month - 12).filter((month) => month > 0);
  const history = policy.history as History;
  return {
    ...policy,
    id,
    count,
    accumulationMonths: later(policy.accumulationMonths),
    terms: policy.terms && mapValues(policy.terms, (term) => (typeof term === 'object' ? later(term) : term)),
    history: { ...history, earlier: history.months },
  };
}

/** Takes the rows of one stored policy through one year. */
function stepOf(basis: PlanBasis, at: YearEnd): (rows: readonly Policy[], observer: Observer) => Policy[] {
  const { today } = basis;
  const market = new YearMarket(basis, at);
  const { mortality, lapses, expenses, massLapse } = market.plan.experience;
  const shock: AssumptionShock = {
    ...(mortality !== 1 && { mortality: { factor: mortality } }),
    ...(lapses !== 1 && { lapse: { factor: lapses } }),
    ...(expenses !== 1 && { expenses: { factor: expenses } }),
  };
  function experienced(years: number, then: MarketBasis): ProjectionBasis {
    // The overheads are the whole book's, and are paid in its accounts.
    const assumptions = { ...rollAssumptions(today.assumptions, 12 * years), overheads: undefined };
    const book = {
      ...today,
      assumptions,
      market: then,
      valuationDate: yearsAfter(today.valuationDate, years),
    };
    const assumed = projectionBasisOf(book);
    const actual = shockedAssumptionsOf(assumptions, assumed, shock);
    return {
      market: assumed.market,
      contractFor: byProduct(
        contractsOf(book).map((contract) => shockedContract(contract, undefined, shock)),
      ),
      assumptionsFor(policy) {
        // A year's deaths do not change the price of an annuity.
        const priced = assumed.assumptionsFor(policy);
        return { ...actual(policy), annuitants: priced.annuitants ?? priced.mortality };
      },
    };
  }
  const [projection, path] = [experienced(at.year - 1, market.opening), market.forPolicies()];
  const surrenderOf = massLapse > 0 ? surrenders(experienced(at.year, market.closing)) : undefined;

  function afterMassLapse(row: Policy, observer: Observer): Policy {
    const surrender = surrenderOf?.(row);
    if (!surrender) return row;
    const flows = flowsOnSurrender(surrender, massLapse * row.count);
    for (const flow of CASH_FLOWS) observer.take(flow, 12, flows[flow]);
    observer.take('benefits', 12, massLapse * row.count * surrender.value);
    return { ...row, count: (1 - massLapse) * row.count };
  }

  return (rows, observer) => {
    if (rows.length === 0) return [];
    const months = Math.min(12, rows[0].termMonths);
    const cohorts = rows.flatMap((row) =>
      rollWithAccounts(row, projection, path, months, (...paid) => observer.take(...paid)).flatMap(
        ({ policy, inForce, choices }) => {
          if (policy.termMonths === 0 || !(row.count * inForce > 0)) return [];
          const made = [...choices.keys()].map((name) => `/${name}@${at.year}`);
          return restated(policy, row.id + made.join(''), row.count * inForce);
        },
      ),
    );
    const kept = withinCohorts(
      cohorts,
      [...contractOf(projection, rows[0]).product.elections.keys()],
      basis.cohorts,
    );
    const closing = kept.map((row) => afterMassLapse(row, observer));
    observer.close(closing, cohorts.length - kept.length, months);
    return closing;
  };
}

/** Gives a block's rows at a year end. `observerOf` sees each year on the way. */
export function rollerOf(basis: PlanBasis, { path, year: last }: YearEnd) {
  const steps = Array.from({ length: last }, (_, i) => stepOf(basis, { path, year: i + 1 }));
  return (
    { soldIn }: Block,
    policies: readonly Policy[],
    observerOf = (_year: number): Observer => UNSEEN,
  ): Policy[] =>
    policies.flatMap((policy) => {
      let rows = [policy];
      if (soldIn) {
        const { sales, experience } = basis.paths[path].years[soldIn - 1];
        const count = sales * policy.count;
        rows = [{ ...policy, id: `${policy.id}/sold@${soldIn}`, count }];
        observerOf(soldIn).take('premiums', 0, count * accountValue(policy));
        observerOf(soldIn).take(
          'expenses',
          0,
          count * experience.expenses * (basis.newBusiness?.acquisitionExpense ?? 0),
        );
      }
      for (let year = soldIn ?? 1; year <= last; year++) rows = steps[year - 1](rows, observerOf(year));
      return rows;
    });
}
