// Today's rows on last quarter's basis, and then on today's, one part at a time.
import type { Assumptions, Policy } from '#policy';
import type { Contract, Variant } from '#projection';
import type { BookAssumptions } from '../../assumptions/basis.js';
import type { BookBasis } from '../../book/basis.js';
import { keyOf } from '../../common/records.js';
import { byProduct, contractsOf, productsOf } from '../../products/basis.js';
import { withoutOverheads, type Continuing } from '../actual/reconcile.js';
import { plus, type Leg, type Valuer } from './valuer.js';

/** In the order of their changes. Lapses are late because they alone may need a projection of their own. */
export const BASIS_PARTS = ['mortality', 'annuitants', 'expenses', 'lapse', 'products'] as const;
export type BasisPart = (typeof BASIS_PARTS)[number];

/** For each of last quarter's products, each of today's as other parameters of it; none where the formulas differ. */
function continuations(then: BookBasis, now: BookBasis): (Contract | undefined)[][] {
  const formulasOf = (book: BookBasis): string[] =>
    productsOf(book).map(({ source: { text, tables, tableKeys } }) => keyOf([text, tables, tableKeys]));
  const [before, after] = [formulasOf(then), formulasOf(now)];
  return contractsOf(then).map((contract, i) =>
    productsOf(now).map(({ parameters, boundary }, k) =>
      before[i] === after[k] ? { ...contract, parameters, boundary } : undefined,
    ),
  );
}

/** A policy whose product's formulas have changed ends as today's row, under today's product. */
export function reassume(
  valuer: Valuer,
  rows: readonly Continuing[],
  books: { then: BookBasis; now: BookBasis; rolled: BookAssumptions },
): { reported: Leg; outgoByRow: number[]; after: Record<BasisPart, Leg> } {
  const [then, now] = [valuer.projection, withoutOverheads(books.now)];
  const todays = new Map(rows.map(({ today }) => [today.id, today]));
  const todayOf = (policy: Policy): Policy => todays.get(policy.id) ?? policy;
  const next = byProduct(continuations(books.then, books.now).map(byProduct));
  const contractFor = (policy: Policy): Contract | undefined => next(policy)(todayOf(policy));
  const keys = BASIS_PARTS.filter((part) => part !== 'products');
  const variants = keys.map((_, last): Variant => ({
    assumptionsFor(policy): Assumptions {
      const today = now.assumptionsFor(todayOf(policy));
      return {
        ...then.assumptionsFor(policy),
        ...Object.fromEntries(keys.slice(0, last + 1).map((key) => [key, today[key]])),
      };
    },
    byPolicy: false,
  }));
  const termsOf = (book: BookBasis): string[] =>
    productsOf(book).map(({ parameters, boundary }) => keyOf([parameters, boundary]));
  const [before, after] = [byProduct(termsOf(books.then)), byProduct(termsOf(books.now))];
  const same = rows.filter(({ reported }) => contractFor(reported));
  const changed = rows.filter(({ reported }) => !contractFor(reported));
  const hasOtherTerms = same.some(({ reported, today }) => before(reported) !== after(today));
  const whole: Variant[] = hasOtherTerms
    ? [{ ...variants[keys.length - 1], contractFor: (policy) => contractFor(policy) as Contract }]
    : [];

  const ofSame = valuer.value(
    same.map(({ reported }) => [reported]),
    [...variants, ...whole],
  );
  const ofChanged = valuer.value(
    changed.map(({ reported }) => [reported]),
    variants,
  );
  const renewed = valuer.value(
    changed.map(({ today, reported }) => [{ ...today, count: reported.count }]),
    [],
    now,
  );
  const legs = [
    ...keys.map((_, i) => plus(ofSame.variants[i], ofChanged.variants[i])),
    plus(ofSame.variants[ofSame.variants.length - 1], renewed.leg),
  ];
  const outgo = new Map([
    ...same.map((row, i) => [row, ofSame.outgoByRow[i]] as const),
    ...changed.map((row, i) => [row, ofChanged.outgoByRow[i]] as const),
  ]);
  const overheadsAfter = (place: number): BookAssumptions =>
    place < BASIS_PARTS.indexOf('expenses') ? books.rolled : books.now.assumptions;
  return {
    reported: valuer.withOverheads(plus(ofSame.leg, ofChanged.leg), books.rolled),
    outgoByRow: rows.map((row) => outgo.get(row) ?? 0),
    after: Object.fromEntries(
      BASIS_PARTS.map((part, i) => [part, valuer.withOverheads(legs[i], overheadsAfter(i))]),
    ) as Record<BasisPart, Leg>,
  };
}
