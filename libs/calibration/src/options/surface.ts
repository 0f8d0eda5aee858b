import { exp } from '#numerics';
import { blackScholes, impliedVolatility } from '#pricing';
import type { Smile, Surface } from '../figures.js';
import type { OptionQuote } from '../market-files.js';
import { type Call, strikeArbitrages, undercuts } from './arbitrage.js';
import { askOf, bidOf, breaksParity, type Forward, forwardByParity, midOf, pairsOf } from './parity.js';

/** Why a quote is not fitted, in the order of the tests. */
export const DROP_REASONS = [
  'expired',
  'term',
  'second-series',
  'no-bid',
  'crossed',
  'no-forward',
  'in-the-money',
  'stale-parity',
  'stale-untraded',
  'arbitrage-bounds',
  'far-from-money',
  'wide-spread',
  'arbitrage-strike',
  'arbitrage-calendar',
  'thinned',
] as const;
type Reason = (typeof DROP_REASONS)[number];

export interface Screening {
  /** Needed where quotes have expiry dates. */
  readonly date?: string;
  readonly spot?: number;
  readonly rate?: number;
  readonly dividendYield?: number;
  readonly minYears: number;
  readonly maxYears?: number;
  readonly minDelta: number;
  /** From bid to ask, in volatility. */
  readonly maxSpread: number;
  readonly maxExpiries: number;
  readonly maxStrikes: number;
}

interface Point extends Call {
  readonly quote: OptionQuote;
  readonly volatility: number;
}

type Terms = Pick<Smile, 'years' | 'expiry' | 'forward' | 'discount' | 'forwardFrom'>;

const YEAR_MS = 365 * 86_400_000;
const FORWARD_MARKET = { rate: 0 };

class Sieve {
  private readonly reasons = new Map<OptionQuote, Reason>();

  drop(quotes: readonly OptionQuote[], reason: Reason): void {
    for (const quote of quotes) if (!this.reasons.has(quote)) this.reasons.set(quote, reason);
  }

  keep(quotes: readonly OptionQuote[], faultOf: (quote: OptionQuote) => Reason | false): OptionQuote[] {
    for (const quote of quotes) {
      const reason = faultOf(quote);
      if (reason) this.drop([quote], reason);
    }
    return quotes.filter((quote) => !this.reasons.has(quote));
  }

  without(points: readonly Point[], faulty: readonly Point[], reason: Reason): Point[] {
    this.drop(
      faulty.map(({ quote }) => quote),
      reason,
    );
    return points.filter(({ quote }) => !this.reasons.has(quote));
  }

  get dropped(): Surface['dropped'] {
    const byReason = groups([...this.reasons.keys()], (quote) => this.reasons.get(quote));
    return DROP_REASONS.flatMap((reason) => {
      const quotes = byReason.get(reason) ?? [];
      const rows = (side: string): number[] =>
        quotes
          .filter(({ type }) => type === side)
          .map(({ row }) => row)
          .sort((a, b) => a - b);
      return quotes.length > 0
        ? [{ reason, count: quotes.length, puts: rows('put'), calls: rows('call') }]
        : [];
    });
  }
}

function groups<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const found = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!found.get(key)?.push(item)) found.set(key, [item]);
  }
  return found;
}

/** Every quote ends up either in a smile or among the dropped. */
export function screenQuotes(all: readonly OptionQuote[], screening: Screening): Surface {
  const sieve = new Sieve();
  const termOf = ({ years, expiry = '' }: OptionQuote): number =>
    years ?? (Date.parse(expiry) - Date.parse(screening.date ?? '')) / YEAR_MS;
  const slices: { terms: Terms; points: Point[] }[] = [];
  for (const [years, quotes] of [...groups(all, termOf)].sort(([a], [b]) => a - b)) {
    if (years < screening.minYears || years > (screening.maxYears ?? Infinity) || years <= 0) {
      sieve.drop(quotes, years <= 0 ? 'expired' : 'term');
      continue;
    }
    const slice = screenExpiry(quotes, years, screening, sieve);
    if (!slice) continue;
    const earlier = slices.at(-1)?.points ?? [];
    const sound = sieve.without(slice.points, strikeArbitrages(slice.points), 'arbitrage-strike');
    const points = sieve.without(
      sound,
      sound.filter((point) => undercuts(point, earlier)),
      'arbitrage-calendar',
    );
    if (points.length > 0) slices.push({ terms: slice.terms, points });
  }

  const chosen = spreadOut(slices, ({ terms }) => Math.sqrt(terms.years), screening.maxExpiries);
  const smiles = slices.flatMap((slice) => {
    const kept = chosen.includes(slice)
      ? spreadOut(slice.points, ({ strike }) => strike, screening.maxStrikes)
      : [];
    sieve.without(
      slice.points,
      slice.points.filter((point) => !kept.includes(point)),
      'thinned',
    );
    if (kept.length === 0) return [];
    return [
      {
        ...slice.terms,
        strikes: kept.map(({ quote }) => quote.strike),
        volatilities: kept.map(({ volatility }) => volatility),
        rows: kept.map(({ quote }) => quote.row),
      },
    ];
  });
  return { smiles, dropped: sieve.dropped };
}

function screenExpiry(
  all: readonly OptionQuote[],
  years: number,
  screening: Screening,
  sieve: Sieve,
): { terms: Terms; points: Point[] } | undefined {
  // Two series of one date settle at different hours, so only the busier is used.
  const activity = (quotes: readonly OptionQuote[]): number =>
    quotes.reduce((sum, quote) => sum + (quote.activity ?? 0), 0);
  const [main] = [...groups(all, ({ series }) => series).values()].sort((a, b) => activity(b) - activity(a));
  const live = sieve.keep(all, (quote) => {
    if (quote.series !== main[0].series) return 'second-series';
    return bidOf(quote) === 0 || quote.volatility === 0 ? 'no-bid' : askOf(quote) < bidOf(quote) && 'crossed';
  });
  const terms = termsOf(live, years, screening);
  if (!terms) return void sieve.drop(live, 'no-forward');

  const listed = groups(main, ({ strike }) => strike);
  const stale = new Set(
    pairsOf(live)
      .filter((pair) => breaksParity(pair, terms))
      .map(({ strike }) => strike),
  );
  const points: Point[] = [];
  sieve.keep(live, (quote) => {
    const { type, strike } = quote;
    if (type === (strike < terms.forward ? 'call' : 'put') && listed.get(strike)?.length === 2)
      return 'in-the-money';
    if (stale.has(strike)) return 'stale-parity';
    if (quote.activity === 0) return 'stale-untraded';
    const point = pointOf(quote, years, terms, screening);
    if (typeof point === 'string') return point;
    points.push(point);
    return false;
  });
  return { terms, points: points.sort((a, b) => a.strike - b.strike) };
}

function termsOf(
  quotes: readonly OptionQuote[],
  years: number,
  { spot, rate, dividendYield = 0 }: Screening,
): Terms | undefined {
  const expiry = quotes.at(0)?.expiry;
  const when = { years, ...(expiry && { expiry }) };
  const stated = rate === undefined ? undefined : exp(-rate * years);
  const implied = forwardByParity(pairsOf(quotes), stated);
  const given = quotes.find(({ forward }) => forward !== undefined)?.forward;
  // An implied volatility needs no discounting.
  const discount =
    stated ?? implied?.discount ?? (quotes.every(({ volatility }) => volatility) ? 1 : undefined);
  if (given && discount) return { ...when, forward: given, discount, forwardFrom: 'file' };
  if (implied) return { ...when, ...implied, forwardFrom: 'parity' };
  if (!spot || !stated) return undefined;
  return {
    ...when,
    forward: (spot * exp(-dividendYield * years)) / stated,
    discount: stated,
    forwardFrom: 'spot',
  };
}

function pointOf(
  quote: OptionQuote,
  years: number,
  { forward, discount }: Forward,
  screening: Screening,
): Point | Reason {
  const strike = quote.strike / forward;
  const option = { type: 'call', spot: 1, strike, years } as const;
  const asCall = (price: number): number =>
    price / (discount * forward) + (quote.type === 'put' ? 1 - strike : 0);
  const volatility =
    quote.volatility ?? impliedVolatility(asCall(midOf(quote)), FORWARD_MARKET, option, 1e-12);
  if (volatility === undefined) return 'arbitrage-bounds';
  const { price, delta, vega } = blackScholes(volatility, FORWARD_MARKET, option);
  if (Math.min(delta, 1 - delta) < screening.minDelta) return 'far-from-money';
  const [bid, ask] = quote.volatility ? [price, price] : [asCall(bidOf(quote)), asCall(askOf(quote))];
  return ask - bid > screening.maxSpread * vega ? 'wide-spread' : { quote, strike, bid, ask, volatility };
}

/** At most `most` of the items: the ends, and then each time the one farthest from those taken. */
function spreadOut<Item>(
  items: readonly Item[],
  placeOf: (item: Item) => number,
  most: number,
): readonly Item[] {
  if (items.length <= most) return items;
  const places = items.map(placeOf);
  let gaps = places.map(() => Infinity);
  const taken = new Set<number>();
  for (let next = items.length - 1; taken.size < most; next = gaps.indexOf(Math.max(...gaps))) {
    taken.add(next);
    gaps = gaps.map((gap, i) => Math.min(gap, Math.abs(places[i] - places[next])));
  }
  return items.filter((_, i) => taken.has(i));
}
