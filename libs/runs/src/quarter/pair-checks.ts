// Rows that do not follow from last quarter's, as far as that shows without rolling them forward.
import { accountValue, termOf, type Policy, type Term } from '#policy';
import type { Product } from '#product';
import type { BookBasis } from '../book/basis.js';
import { mapValues } from '../common/records.js';
import { byProduct, contractsOf } from '../products/basis.js';
import { usesOf } from './actual/compare.js';
import { emptyCheck, flagRow, type DataCheck } from './data-checks.js';

/** What is kept of each of last quarter's rows. */
export type Earlier = Pick<Policy, 'sex' | 'ageMonths' | 'termMonths' | 'durationMonths' | 'count'> & {
  product: Product;
  terms: readonly (Term | undefined)[];
};

const CHECKS = {
  life: 'The sex or age does not follow from last quarter',
  term: 'The term does not follow from last quarter',
  benefit: 'The benefit or its fees have changed since last quarter',
  count: 'The count has risen since last quarter',
  old: 'A new row was issued before last quarter',
  twin: 'A new row repeats another',
  missing: 'Policies have left with nothing to explain it',
  stranger: 'A movement is for a policy that is in neither book',
};

/** Without movements, only a row of this many policies is unlikely to leave whole in one period. */
const MANY = 10;

/** Whole months from dates may round either way. */
const movedBy = (change: number, months: number): boolean => Math.abs(change - months) <= 1;

/** The columns that should stay: all but the balances, the lists of dates, and those that show an election. */
function fixedColumnsOf(product: Product): string[] {
  const { states, elections } = usesOf(product);
  const [balances, choices] = [states, elections].map((uses) => [...uses.values()].flat());
  return [...product.columns.values()]
    .filter(
      ({ name, type }) =>
        type !== 'months' && !choices.includes(name) && !(type === 'number' && balances.includes(name)),
    )
    .map(({ name }) => name);
}

export class PairChecks {
  private readonly checks = mapValues(CHECKS, emptyCheck);
  private readonly fixed = new Map<Product, string[]>();
  private readonly productOf: Record<'then' | 'now', (policy: Policy) => Product>;
  /** The first row with each outline, unless it is new and has been flagged. */
  private readonly outlines = new Map<string, string | null>();

  constructor(
    then: BookBasis,
    now: BookBasis,
    private readonly months: number,
  ) {
    this.productOf = mapValues({ then, now }, (book) =>
      byProduct(contractsOf(book).map(({ product }) => product)),
    );
    for (const { product } of contractsOf(then)) this.fixed.set(product, fixedColumnsOf(product));
  }

  earlierOf(policy: Policy): Earlier {
    const { sex, ageMonths, termMonths, durationMonths, count } = policy;
    const product = this.productOf.then(policy);
    return {
      sex,
      ageMonths,
      termMonths,
      durationMonths,
      count,
      product,
      terms: (this.fixed.get(product) ?? []).map((name) => termOf(policy, name)),
    };
  }

  add(now: Policy, then?: Earlier): void {
    const { checks, months } = this;
    const { id } = now;
    this.findTwin(now, then === undefined);
    if (!then) return now.durationMonths > months + 1 ? flagRow(checks.old, { id }) : undefined;
    if (now.sex !== then.sex) flagRow(checks.life, { id, field: 'sex' });
    else if (!movedBy(now.ageMonths - then.ageMonths, months)) flagRow(checks.life, { id, field: 'age' });
    if (!movedBy(then.termMonths - now.termMonths, months) || then.termMonths <= months)
      flagRow(checks.term, { id });
    // A book that gives no durations has 0 for them in every quarter.
    else if (
      now.durationMonths + then.durationMonths > 0 &&
      !movedBy(now.durationMonths - then.durationMonths, months)
    )
      flagRow(checks.term, { id, field: 'duration_months' });
    const field =
      this.productOf.now(now).name === then.product.name ? this.changedColumn(now, then) : 'product';
    if (field) flagRow(checks.benefit, { id, field });
    if (now.count > then.count)
      flagRow(checks.count, { id, ...(then.count > 0 && { ratio: now.count / then.count }) });
  }

  /** `recorded` is the number that the movements say have left, if there are movements. */
  addExits(id: string, { count, termMonths }: Earlier, left: number, recorded?: number): void {
    const isMissing =
      recorded === undefined ? left === count && count >= MANY : left > recorded + 1e-9 * count;
    if (isMissing && termMonths > this.months) flagRow(this.checks.missing, { id });
  }

  addStranger(id: string): void {
    flagRow(this.checks.stranger, { id });
  }

  report(hasMovements: boolean): DataCheck[] {
    return Object.values(this.checks).filter((check) => hasMovements || check !== this.checks.stranger);
  }

  private changedColumn(now: Policy, { product, terms }: Earlier): string | undefined {
    return this.fixed.get(product)?.find((name, i) => {
      const [before, after] = [terms[i], termOf(now, name)];
      if (before === after || after === undefined) return false;
      return name !== 'second_age' || !movedBy(12 * (Number(after) - Number(before)), this.months);
    });
  }

  /** A new row whose life, dates, count and account are another's. Of two new rows, the second is flagged. */
  private findTwin(policy: Policy, isNew: boolean): void {
    const { id, sex, ageMonths, termMonths, durationMonths, count, product } = policy;
    const account = accountValue(policy);
    if (account === 0) return;
    const outline = [sex, ageMonths, termMonths, durationMonths, count, account, product].join();
    const first = this.outlines.get(outline);
    const twin = first === undefined ? null : isNew ? id : first;
    if (twin !== null) flagRow(this.checks.twin, { id: twin });
    if (first === undefined || !isNew) this.outlines.set(outline, isNew ? id : null);
  }
}
