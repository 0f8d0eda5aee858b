import { LIVING_TYPES } from '#policy';
import type { Contract } from '../portfolio/layout.js';

export interface Profile {
  title: string;
  bins: { label: string; policies: number; accountValue: number }[];
}

interface Axis {
  readonly title: string;
  readonly labels: readonly string[];
  /** The place of a contract among the labels. */
  place(contract: Contract, account: number): number;
}

const UNKNOWN = 'Needs a valuation date';
/** Only its formulas say what such a policy is guaranteed. */
const OWN_PRODUCT = 'Another product';

/** Bands that each start at a limit. NaN falls in one more after them. */
function banded(title: string, limits: readonly number[], years: (contract: Contract) => number): Axis {
  const bands = limits.map((from, i) =>
    i + 1 < limits.length ? `${from}–${limits[i + 1] - 1}` : `${from}+`,
  );
  return {
    title,
    labels: [`Under ${limits[0]}`, ...bands, UNKNOWN],
    place(contract) {
      const value = years(contract);
      return Number.isNaN(value) ? limits.length + 1 : limits.findLastIndex((from) => value >= from) + 1;
    },
  };
}

const MONEYNESS = [0.8, 1, 1.2, 1.5];

const AXES: readonly Axis[] = [
  banded('Age', [40, 50, 60, 70, 80], ({ ageMonths }) => ageMonths / 12),
  banded('Years to maturity', [5, 10, 15, 20, 30], ({ termMonths }) => termMonths / 12),
  {
    title: 'Guarantee',
    labels: [
      'None',
      'Death only',
      'Maturity',
      'Accumulation',
      'Income',
      'Withdrawal',
      'Lifetime withdrawal',
      OWN_PRODUCT,
    ],
    place({ livingType, deathBase, terms }) {
      if (terms) return this.labels.indexOf(OWN_PRODUCT);
      return livingType === 'none' ? Number(deathBase > 0) : LIVING_TYPES.indexOf(livingType) + 1;
    },
  },
  {
    title: 'Moneyness (guarantee ÷ account)',
    labels: ['No guarantee', 'Under 80%', '80–100%', '100–120%', '120–150%', '150%+', OWN_PRODUCT],
    place({ livingType, livingBase, deathBase, terms }, account) {
      if (terms) return this.labels.indexOf(OWN_PRODUCT);
      const base = Math.max(deathBase, livingType === 'none' ? 0 : livingBase);
      return base === 0 ? 0 : MONEYNESS.findLastIndex((from) => base >= from * account) + 2;
    },
  },
];

/** A book's control totals and its spread. `policies` counts rows, and money is weighted by each row's count. */
export class BookProfile {
  readonly totals = { policies: 0, count: 0, accountValue: 0, deathBase: 0, livingBase: 0 };
  private readonly bins = AXES.map(({ labels }) =>
    labels.map((label) => ({ label, policies: 0, accountValue: 0 })),
  );

  private readonly byProduct: Profile['bins'];

  /** `products` are the names of those that the rows may take. */
  constructor(products: readonly string[] = []) {
    this.byProduct = products.map((name, i) => ({
      label: `${i + 1}. ${name}`,
      policies: 0,
      accountValue: 0,
    }));
  }

  add(contract: Contract): void {
    const { totals } = this;
    const { count } = contract;
    const account = contract.holdings.reduce((sum, { value }) => sum + value, 0);
    totals.policies++;
    totals.count += count;
    totals.accountValue += count * account;
    totals.deathBase += count * contract.deathBase;
    totals.livingBase += count * contract.livingBase;
    const bins = AXES.map((axis, i) => this.bins[i][axis.place(contract, account)]);
    if (contract.product !== undefined) bins.push(this.byProduct[contract.product]);
    for (const bin of bins) {
      bin.policies++;
      bin.accountValue += count * account;
    }
  }

  profiles(): Profile[] {
    const profiles = AXES.map(({ title }, i) => ({
      title,
      bins: this.bins[i].filter(
        ({ label, policies }) => ![UNKNOWN, OWN_PRODUCT].includes(label) || policies > 0,
      ),
    }));
    return this.byProduct.length > 0 ? [{ title: 'Product', bins: this.byProduct }, ...profiles] : profiles;
  }
}
