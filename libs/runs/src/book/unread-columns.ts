// A column of amounts or rates that nothing reads is often a part of the contract that is then not valued.
import { nameKey } from '#errors';
import type { Policy } from '#policy';
import { shippedProduct, SHIPPED_PRODUCTS, STANDARD } from '#product';
import type { Contract } from '#projection';
import type { PortfolioContent } from '../codec/policy-chunk.js';
import type { Reading } from '../common/inputs.js';
import { listOf, show } from '../common/wording.js';

interface Suspicion {
  readonly words: RegExp;
  readonly what: string;
  /** The shipped products that value such a thing. */
  readonly products: readonly string[];
}

/** The first that matches counts, so a "premium load" is a charge. Words are English, German, French and Afrikaans. */
const SUSPICIONS: readonly Suspicion[] = [
  { words: /drawdown/, what: 'a withdrawal', products: ['sa-living-annuity'] },
  {
    words: /rentenfaktor|annuity ?(?:factor|option)|\bgao\b|\bgar\b/,
    what: 'an annuity option',
    products: ['german-annuity'],
  },
  {
    words: /commis|\bcomm\b|\btrail|clawback|provision|kommissie/,
    what: 'commission',
    products: ['unit-linked'],
  },
  {
    words:
      /charg|\bchg|load|\bfees?\b|penalt|\bsurr|\bamc\b|\bcoi\b|\balloc|\bbid offer|kosten|storno|frais|fooi/,
    what: 'a charge',
    products: ['unit-linked'],
  },
  {
    words: /prem(?!ier)|contrib|beitrag|pr[aä]e?mie|\bprimes?\b|escalat|\bape\b/,
    what: 'a premium',
    products: ['unit-linked'],
  },
  {
    words: /withdr|\bwd\b|income|entnahme|rachat/,
    what: 'a withdrawal',
    products: ['unit-linked', 'lifetime-income'],
  },
  {
    words:
      /benefit|assured|insured|\bsa\b|\bface\b|\bcover|guar|garant|bonus|\bg[ml][dmaiw]b\b|leistung|summe/,
    what: 'a benefit',
    products: ['unit-linked'],
  },
];

/** Words that are values only of a column about premiums. */
const FREQUENCY = /^(?:single|regular|monthly|quarterly|half-?yearly|yearly|annual(?:ly)?|paid[- ]?up)$/i;
/** Numbers that are names. */
const CODE = /\b(?:ids?|codes?|no|nr|num|number|ref|key|year|date|zip|postcode|spcode|phone)$/;
const FIGURE = /^[(+-]?(?:\p{Sc}|[A-Z]{1,3} |R)?\s?[\d.,' \u00a0]*\d(?:e[+-]?\d+)?\s?[%‰)\p{Sc}]?$/iu;
const NOTHING = /^(?:[^1-9\p{L}]*|none|no|false|n\/?a|null)$/iu;

const wordsOf = (header: string): string =>
  header
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();

/** The cells that hold something. */
interface Counts {
  figures: number;
  frequencies: number;
  others: number;
}

/** More cells than this change nothing. */
const ENOUGH = 2000;

export class UnreadColumns {
  private readonly labels = new Map<string, Counts>();
  /** The products' own columns that a formula could read and none does, with the product's name. */
  private readonly declared = new Map<string, string>();
  private readonly read: ReadonlySet<string>;

  /** `read` are the columns by which the run groups, overrides or chooses products. */
  constructor(
    private readonly book: Reading<PortfolioContent>,
    private readonly contracts: readonly Contract[],
    read: readonly string[],
  ) {
    this.read = new Set(read.map(nameKey));
  }

  add({ labels, terms, product: place = 0 }: Policy): void {
    for (const header in labels) {
      let counts = this.labels.get(header);
      if (!counts) this.labels.set(header, (counts = { figures: 0, frequencies: 0, others: 0 }));
      const text = labels[header];
      if (counts.figures + counts.frequencies + counts.others >= ENOUGH || NOTHING.test(text)) continue;
      counts[FIGURE.test(text) ? 'figures' : FREQUENCY.test(text) ? 'frequencies' : 'others']++;
    }
    const { product } = this.contracts[place];
    for (const name of terms ? product.unread : [])
      if (
        typeof terms?.[name] === 'number' &&
        terms[name] !== 0 &&
        this.book.content.headers?.[name] !== undefined
      )
        this.declared.set(name, product.name);
  }

  warnings(): string[] {
    const { fileName, content } = this.book;
    const [suspected, plain]: string[][] = [[], []];
    const isUnread = ([header]: [string, unknown]): boolean => !this.read.has(nameKey(header));
    for (const [header, { figures, frequencies, others }] of [...this.labels].filter(isUnread)) {
      // The reader has warned of one product's column on another's row.
      if (this.contracts.some(({ product }) => product.columns.has(header))) continue;
      const words = wordsOf(header);
      const suspicion = SUSPICIONS.find((each) =>
        each.words.test(frequencies > others + figures ? `${words} premium` : words),
      );
      if (suspicion && figures + frequencies + others > 0)
        suspected.push(
          `${fileName}: the column ${show(header)} looks like ${suspicion.what}, and is not valued. ${this.advice(header, suspicion)}`,
        );
      else if (figures > others && !CODE.test(words)) plain.push(show(header));
    }
    for (const [name, product] of [...this.declared].filter(isUnread))
      suspected.push(
        `${fileName}: no formula of the product ${product} reads the column ${show(content.headers?.[name] ?? name)}, so it is not valued.`,
      );
    if (plain.length === 0) return suspected;
    return [
      ...suspected,
      `${fileName}: no formula, grouping or override reads the figures in ${listOf(plain, 'and')}.`,
    ];
  }

  private advice(header: string, suspicion: Suspicion): string {
    const key = nameKey(header);
    const owners = SHIPPED_PRODUCTS.filter(
      (name) =>
        name !== STANDARD &&
        [...shippedProduct(name).columns.keys()].some((column) => nameKey(column) === key),
    );
    const usual = suspicion.products.filter((name) => owners.includes(name));
    const names = usual.length > 0 ? usual : owners.length > 0 ? owners : suspicion.products;
    const isInUse = this.contracts.some(({ product }) => names.includes(product.name));
    return (
      `The shipped product ${listOf(names, 'or')} would value it` +
      (owners.length > 0 && !isInUse ? '.' : ', under its own name for the column or as a parameter.')
    );
  }
}
