// Last quarter's hedges, held unchanged until today.
import type { Hedge } from '#capital';
import { curveFrom, forwardCurve, type Curve } from '#market';
import type { BookBasis } from '../../book/basis.js';
import type { Findings } from '../../common/findings.js';
import { listOf } from '../../common/wording.js';
import { basicCurveOf } from '../../market/basis.js';
import { sum } from '../../shocks/figures.js';
import { ShockedMarket } from '../../shocks/shocked-market.js';
import type { PreviousQuarter } from '../basis.js';
import { curveBetween, directionsOf, indexFactorsAt, scaled, withModels, type Point } from './points.js';

/** One that expires today is valued a moment before. */
const MOMENT = 1e-6;
const HALF_A_MONTH = 1 / 24;

const hedgeCurve = ({ market }: BookBasis): Curve => curveFrom(basicCurveOf(market));

/** The gain on a position that ended well before today is not known from today's market, and nor is an exchange rate. */
const isFollowed = ({ type, years, rolled }: Hedge, months: number): boolean =>
  type !== 'currency-forward' && (Boolean(rolled) || years === 0 || years > months / 12 - HALF_A_MONTH);

export function warnOfUnfollowedHedges(
  { hedges, months, returns }: PreviousQuarter,
  { warnings }: Findings,
): void {
  const isUnknown = (hedge: Hedge): boolean =>
    'index' in hedge &&
    returns.indices.some(({ name, source }) => name === hedge.index && source === 'forward');
  const names = hedges.flatMap((hedge, i) =>
    isFollowed(hedge, months) && !isUnknown(hedge) ? [] : (hedge.name ?? `${hedge.type} ${i + 1}`),
  );
  if (names.length > 0)
    warnings.push(
      `The analysis of own funds leaves in "other" the gain on ${listOf(names.slice(0, 5), 'and')}${names.length > 5 ? ' and more' : ''}: it follows no currency forward, no position that has expired, and no index whose return fundPrices and the funds do not show.`,
    );
}

/** Their value last quarter, in the market that was then expected for today, in today's, and at any point between. */
export function heldHedges(basis: BookBasis, previous: PreviousQuarter) {
  const { book, months } = previous;
  const years = months / 12;
  const held = previous.hedges.filter((hedge) => isFollowed(hedge, months));
  const then = hedgeCurve(book);
  const discount = then.discount(years);
  // A level is 1 in the expected market, so a position on an index is restated in that index's forward level.
  const aged = held.map(
    (hedge) =>
      ({
        ...hedge,
        years: hedge.years && Math.max(hedge.years - years, MOMENT),
        ...('index' in hedge && { notional: hedge.notional / discount }),
        ...('strike' in hedge && { strike: hedge.strike * discount }),
      }) as Hedge,
  );
  const longest = held.reduce(
    (most, hedge) => Math.max(most, hedge.years + ('tenor' in hedge ? hedge.tenor : 0)),
    1,
  );
  const terms = Array.from({ length: Math.ceil(12 * longest) }, (_, month) => (month + 1) / 12);
  function valueOf(hedges: readonly Hedge[], on: BookBasis, curve: Curve, levels?: number[]): number {
    const { indices, funds } = on.market;
    const market = {
      indices,
      funds,
      curve: { terms, rates: terms.map((term) => -curve.logDiscount(term) / term) },
    };
    const exposures = indices.map((index) => ({ ...index, held: 0 }));
    return sum(
      new ShockedMarket({ ...on, market, exposures, hedges, riskLevels: [] }, { levels }).hedgeValues(),
    );
  }
  const [expected, today] = [forwardCurve(then, years), hedgeCurve(basis)];
  const at = (point: Point): number =>
    valueOf(
      aged,
      withModels(book, previous.movedModels, point.models),
      curveBetween(expected, today, point.rates),
      indexFactorsAt(previous, point),
    );
  const [whole] = directionsOf(previous).slice(-1);
  return { opening: valueOf(held, book, then), expected: at(scaled(whole, 0)), actual: at(whole), at };
}
