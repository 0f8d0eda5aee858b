// The markets between the one that last quarter expected for today and today's own, at which the Greeks are measured.
import { InputError } from '#errors';
import { curveFrom, curveOf, indexModelSchema, type Curve } from '#market';
import { pow } from '#numerics';
import type { Policy } from '#policy';
import type { BookAssumptions } from '../../assumptions/basis.js';
import type { BookBasis } from '../../book/basis.js';
import { keyOf } from '../../common/records.js';
import { marketOf } from '../../market/basis.js';
import { scenariosOf } from '../../scenarios/basis.js';
import type { Models, PreviousQuarter } from '../basis.js';
import { expectedMarket, type Leg, type Valuer } from '../legs/valuer.js';

/** The share of each actual move that has been made: of each index's log return, the curve's, and the models' parameters. */
export interface Point {
  readonly indices: readonly number[];
  readonly rates: number;
  readonly models: number;
}

/** Each derivative is a central difference over this share of the move, so its error shrinks with the move. */
export const BUMP = 0.1;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** The same but for their numbers. */
const isAlike = (a: unknown, b: unknown): boolean => {
  const outline = (value: unknown): string =>
    keyOf(
      JSON.parse(
        JSON.stringify(value ?? null, (_key, entry: unknown) => (typeof entry === 'number' ? 0 : entry)),
      ),
    );
  return outline(a) === outline(b);
};

function mixed<Value>(from: Value, to: Value, share: number): Value {
  if (typeof from === 'number') return (from + share * ((to as number) - from)) as Value;
  if (Array.isArray(from))
    return from.map((item: unknown, i) => mixed(item, (to as unknown[])[i], share)) as Value;
  if (!isObject(from) || !isObject(to)) return from;
  return Object.fromEntries(
    Object.entries(from).map(([key, item]) => [key, mixed(item, to[key], share)]),
  ) as Value;
}

export function withModels(book: BookBasis, target: Models | undefined, share: number): BookBasis {
  if (!target || share === 0 || 'reading' in book.scenarios) return book;
  const { models, correlation, rates } = book.scenarios;
  return {
    ...book,
    scenarios: { ...book.scenarios, ...mixed<Models>({ models, correlation, rates }, target, share) },
  };
}

/** Today's models as far as they are last quarter's with other numbers, if any differ and the way to them is open. */
export function modelsMovedTo(then: BookBasis, now: BookBasis): Models | undefined {
  const [from, to] = [then.scenarios, now.scenarios];
  if ('reading' in from || 'reading' in to) return undefined;
  const [before, after] = [then, now].map(({ market }) => market.indices.map(({ name }) => name));
  const later = <Value>(own: Value, other: Value): Value => (isAlike(own, other) ? other : own);
  const models = from.models.map((model, i) => {
    const other = later(model, to.models[after.indexOf(before[i])]);
    return [BUMP, -BUMP].every((share) => indexModelSchema.safeParse(mixed(model, other, share)).success)
      ? other
      : model;
  });
  const correlation =
    keyOf(before) === keyOf(after) ? later(from.correlation, to.correlation) : from.correlation;
  const target = { models, correlation, rates: later(from.rates, to.rates) };
  if (keyOf(target) === keyOf({ models: from.models, correlation: from.correlation, rates: from.rates }))
    return undefined;
  try {
    for (const share of [-BUMP, BUMP, 1])
      scenariosOf(withModels(then, target, share), marketOf(then.market), 0, []).source(0, 1, 1);
    return target;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Each index, the indices together, the curve, the models, and everything. */
export function directionsOf({ returns, movedModels }: PreviousQuarter): Point[] {
  const only = (moves: (i: number) => boolean): number[] => returns.indices.map((_, i) => Number(moves(i)));
  const [none, all, models] = [only(() => false), only(() => true), Number(movedModels !== undefined)];
  return [
    ...returns.indices.map((_, place) => ({ indices: only((i) => i === place), rates: 0, models: 0 })),
    { indices: all, rates: 0, models: 0 },
    { indices: none, rates: 1, models: 0 },
    { indices: none, rates: 0, models },
    { indices: all, rates: 1, models },
  ];
}

export const scaled = ({ indices, rates, models }: Point, by: number): Point => ({
  indices: indices.map((share) => share * by),
  rates: rates * by,
  models: models * by,
});

/** Up and down in each direction, and then the whole move. */
export function pointsOf(previous: PreviousQuarter): Point[] {
  if (!previous.attribution) return [];
  const directions = directionsOf(previous);
  return [
    ...directions.flatMap((direction) => [scaled(direction, BUMP), scaled(direction, -BUMP)]),
    ...directions.slice(-1),
  ];
}

/** Each index's level over the one that was expected. */
export function indexFactorsAt({ returns, book, months }: PreviousQuarter, { indices }: Point): number[] {
  const discount = curveFrom(book.market.curve).discount(months / 12);
  return returns.indices.map(({ growth }, i) => pow(growth * discount, indices[i]));
}

export const curveBetween = (from: Curve, to: Curve, share: number): Curve =>
  curveOf((years) => from.logDiscount(years) + share * (to.logDiscount(years) - from.logDiscount(years)));

/** The rows that were rolled at the forward rates, after an instant move to each point. */
export function valuePoints(
  basis: BookBasis,
  previous: PreviousQuarter,
  on: {
    book: BookBasis;
    forward: Valuer;
    valuerOf: (book: BookBasis) => Valuer;
    rows: readonly (readonly Policy[])[];
    assumptions: BookAssumptions;
  },
): Leg[] {
  const points = pointsOf(previous);
  const [expected, today] = [expectedMarket(previous).curve, curveFrom(basis.market.curve)];
  const legs: Leg[] = [];
  for (const models of new Set(points.map((point) => point.models))) {
    const valuer = models === 0 ? on.forward : on.valuerOf(withModels(on.book, previous.movedModels, models));
    const places = [...points.keys()].filter((i) => points[i].models === models);
    const variants = places.map((i) => ({
      indexFactors: indexFactorsAt(previous, points[i]),
      curve: points[i].rates === 0 ? undefined : curveBetween(expected, today, points[i].rates),
      byPolicy: false,
    }));
    valuer
      .value(on.rows, variants)
      .variants.forEach(
        (leg, k) => (legs[places[k]] = valuer.withOverheads(leg, on.assumptions, variants[k].curve)),
      );
  }
  return legs;
}
