// Several books' measures as one, in the entity's currency.
import {
  addShock,
  currencyMoves,
  NO_BOOK,
  noShock,
  plus,
  type Counterparty,
  type CreditExposure,
  type FutureYear,
  type Losses,
  type Rules,
  type ShockMeasure,
} from '#capital';
import { nameKey } from '#errors';
import type { BookMeasures } from '../capital/figures.js';
import { sum } from '../shocks/figures.js';

export interface EntityBook {
  readonly name: string;
  readonly runId: string;
  readonly currency: string;
  readonly exchangeRate: number;
  readonly measures: BookMeasures;
}

const times = (losses: Losses, factor: number): Losses => plus({}, losses, factor);

/** A foreign book's net assets move with its currency. Its risk margin is held fixed, as under any shock. */
function withOwnCurrency({ currency, measures }: EntityBook, rules: Rules, reporting: string): BookMeasures {
  if (currency === reporting) return measures;
  const { book, translations, treaties } = measures;
  const moves = currencyMoves(rules, [currency]);
  const isReplaced = (key: string): boolean =>
    key.startsWith(`currency.${reporting}.`) || moves.some((move) => move.key === key);
  const assets = book.accountValue + book.hedges + book.recoverables;
  const liabilities = book.bestEstimate + book.adjustments;
  const own = moves.map(({ key, factor }) => {
    const rise = factor - 1;
    const converted: ShockMeasure = {
      ...noShock(key),
      assets,
      liabilities,
      liabilityChange: rise * liabilities,
      loss: rise * (liabilities - assets),
      ceded: treaties.map(({ reinsurer, recoverable }) => ({ reinsurer, amount: rise * recoverable })),
    };
    const within = translations.find((shock) => shock.key === key);
    return within ? addShock(converted, { ...within, assets: 0, liabilities: 0 }, factor) : converted;
  });
  return {
    ...measures,
    shocks: [...measures.shocks.filter(({ key }) => !isReplaced(key)), ...own],
    exposures: measures.exposures.map((exposure) => ({
      ...exposure,
      gains: Object.fromEntries([
        ...Object.entries(exposure.gains).filter(([key]) => !isReplaced(key)),
        ...moves.map(({ key, factor }) => [key, (factor - 1) * exposure.value] as const),
      ]),
    })),
  };
}

/** Exposures to one reinsurer are one, and so are derivatives of one kind under a netting agreement. */
function joinExposures(
  exposures: readonly CreditExposure[],
  parties: readonly Counterparty[],
): CreditExposure[] {
  const joined = new Map<string | number, CreditExposure>();
  exposures.forEach((exposure, i) => {
    const { kind, counterparty } = exposure;
    const isNetted =
      kind === 'reinsurance' ||
      (kind !== 'cash' && parties.some(({ name, netting }) => netting && name === counterparty));
    const key = isNetted ? `${kind} ${counterparty}` : i;
    const known = joined.get(key);
    joined.set(
      key,
      known
        ? { ...known, value: known.value + exposure.value, gains: plus(known.gains, exposure.gains) }
        : exposure,
    );
  });
  return [...joined.values()];
}

export function joinBooks(books: readonly EntityBook[], rules: Rules, reporting: string): BookMeasures {
  const all = books.map((book) => ({
    ...book,
    ...withOwnCurrency(book, rules, reporting),
    rate: book.exchangeRate,
  }));
  const parties = new Map<string, Counterparty>();
  for (const { counterparties, rate } of all)
    for (const party of counterparties) {
      const known = parties.get(nameKey(party.name));
      parties.set(nameKey(party.name), {
        ...party,
        ...known,
        collateral: (known?.collateral ?? 0) + rate * (party.collateral ?? 0),
      });
    }
  const counterparties = [...parties.values()];
  const spelt = (name: string): string => parties.get(nameKey(name))?.name ?? name;
  const converted = (exposures: readonly CreditExposure[], rate: number): CreditExposure[] =>
    exposures.map(({ counterparty, kind, value, gains }) => ({
      counterparty: spelt(counterparty),
      kind,
      value: rate * value,
      gains: times(gains, rate),
    }));

  // Each book is discounted on its own curve, which is to convert it at the forward exchange rate.
  function futureYear(year: number): FutureYear {
    const present = all.filter(({ future }) => year < future.length);
    const { discount } = (present.find(({ currency }) => currency === reporting) ?? present[0]).future[year];
    const parts = present.map(({ future, rate }) => ({
      ...future[year],
      rate: (rate * future[year].discount) / discount,
    }));
    const width = Math.max(...parts.map(({ bands }) => bands.length));
    return {
      discount,
      bands: Array.from({ length: width }, (_, band) =>
        parts.reduce<Losses>(
          (losses, { bands, rate }) =>
            plus(losses, bands[band % bands.length], (rate * bands.length) / width),
          {},
        ),
      ),
      volumes: parts.reduce((volumes, each) => plus(volumes, each.volumes, each.rate), {
        accountValue: 0,
        expenses: 0,
        guaranteed: 0,
      }),
      policyCount: sum(parts.map(({ policyCount }) => policyCount)),
      reinsurers: joinExposures(
        parts.flatMap(({ reinsurers, rate }) => converted(reinsurers, rate)),
        counterparties,
      ),
    };
  }
  const years = Math.max(...all.map(({ future }) => future.length));
  const named = (book: string, name: string): string => (books.length > 1 ? `${book}: ${name}` : name);
  return {
    book: all.reduce((total, { book, rate }) => plus(total, book, rate), NO_BOOK),
    shocks: all.flatMap(({ shocks, rate }) =>
      shocks.map(({ ceded, ...shock }) =>
        addShock(
          { ...noShock(shock.key), ...(shock.product !== undefined && { product: shock.product }) },
          {
            ...shock,
            ceded: ceded.map(({ reinsurer, amount }) => ({ reinsurer: spelt(reinsurer), amount })),
          },
          rate,
        ),
      ),
    ),
    counterparties,
    exposures: joinExposures(
      all.flatMap(({ exposures, rate }) => converted(exposures, rate)),
      counterparties,
    ),
    receivables: all.reduce((total, { receivables, rate }) => plus(total, { ...receivables }, rate), {
      overdue: 0,
      other: 0,
    }),
    future: Array.from({ length: years }, (_, year) => futureYear(year)),
    riskMarginError: sum(all.map(({ riskMarginError, rate }) => rate * riskMarginError)),
    translations: [],
    cashFlows: all.every(({ cashFlows }) => cashFlows)
      ? Array.from({ length: years }, (_, year) =>
          all.reduce((total, { cashFlows, rate }) => plus(total, cashFlows?.[year] ?? {}, rate), {
            benefits: 0,
            expenses: 0,
            premiums: 0,
            recoverable: 0,
          }),
        )
      : undefined,
    hasHedges: all.some(({ hasHedges }) => hasHedges),
    treaties: all.flatMap(({ name, treaties, rate }) =>
      treaties.map((treaty) => ({
        ...treaty,
        name: named(name, treaty.name),
        ceded: rate * treaty.ceded,
        expectedDefault: rate * treaty.expectedDefault,
        recoverable: rate * treaty.recoverable,
      })),
    ),
    products: all.flatMap(({ name: book, products, rate }) =>
      products.map(({ name, policyCount, surrenderableCount, ...amounts }) => ({
        ...plus(amounts, amounts, rate - 1),
        name: named(book, name),
        policyCount,
        surrenderableCount,
      })),
    ),
    adjustments: all.flatMap(({ name, adjustments, rate }) =>
      adjustments.map(({ amount, reason }) => ({ amount: rate * amount, reason: named(name, reason) })),
    ),
  };
}
