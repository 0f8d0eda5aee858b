// The first page's account of the quarter, in sentences.
import { OWN_FUNDS_CAUSES, type AnalysisOfChange } from '#runs';
import { notes, present, type Block } from '../document.js';
import { written } from '../formats.js';
import { sizeOf, type ReportSubject } from '../subject.js';
import { experienceLabel, partLabel, signed, type OwnFundsLine } from './change-words.js';

const MOST_CAUSES = 6;
/** Of the largest cause. */
const LEAST_SHARE = 0.02;

const lower = (label: string): string => label.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase());
const largest = <Item>(items: readonly Item[], size: (item: Item) => number, most: number): Item[] =>
  items
    .filter(size)
    .sort((a, b) => Math.abs(size(b)) - Math.abs(size(a)))
    .slice(0, most);

function marketWords({ markets }: AnalysisOfChange): string {
  if (!markets) return '';
  const known = markets.indices.filter(({ source }) => source !== 'forward');
  const returns = largest<{ name: string; return: number }>(
    known.length > 0 ? known : markets.funds,
    (each) => each.return - markets.expectedReturn,
    3,
  );
  const tenYears = markets.rates.find(({ years }) => years === 10);
  const points = tenYears ? Math.round(1e4 * (tenYears.current - tenYears.previous)) : 0;
  const moves = [
    ...returns.map(({ name, return: made }) => `${name} returned ${signed(made, 'percent')}`),
    ...(points ? [`the ten-year rate ${points > 0 ? 'rose' : 'fell'} by ${Math.abs(points)} bp`] : []),
    ...largest(
      markets.indices,
      ({ volatility }) => (volatility ? volatility.current - volatility.previous : 0),
      2,
    ).map(
      ({ name, volatility }) =>
        `the volatility of ${name} went from ${written(volatility?.previous ?? 0, 'percent')} to ${written(volatility?.current ?? 0, 'percent')}`,
    ),
  ];
  return moves.join('; ');
}

export function whatMoved({ figures }: ReportSubject): Block | undefined {
  const { analysisOfChange: change, capital } = figures;
  if (!change?.ownFunds || !capital) return undefined;
  const amount = (value: number): string => signed(value, 'money', sizeOf(figures));
  const movedBy = (from: number, to: number): string =>
    to === from
      ? 'did not move'
      : `${to > from ? 'rose' : 'fell'} by ${written(Math.abs(to - from), 'money', sizeOf(figures))}`;
  const { opening, closing, lines } = change.ownFunds;
  const counts = (change.experience ?? [])
    .filter(({ cause, expected, actual }) => cause !== 'maturities' && expected + actual > 0)
    .map(
      ({ cause, expected, actual }) =>
        `${lower(experienceLabel(cause))} ${written(actual, 'count')} against ${+expected.toFixed(1)} expected`,
    );
  function why({ cause, parts }: OwnFundsLine): string {
    if (cause === 'markets' && change) return marketWords(change);
    if (cause === 'newBusiness')
      return `${written(change?.rows.entrants ?? 0, 'count')} rows entered, at their closing value`;
    if (cause === 'riskMargin' && capital?.riskMarginStandardError)
      return `today’s has a standard error of ${written(capital.riskMarginStandardError, 'money', sizeOf(figures))}`;
    if (cause === 'other')
      return 'what the stated net assets and hedges show beyond the modelled cash and gains';
    const own = largest(parts, (part) => part.amount, 3).map(
      (each) =>
        `${cause === 'capital' ? partLabel(cause, each.part) : lower(partLabel(cause, each.part))} ${amount(each.amount)}`,
    );
    return [own.join(', '), ...(cause === 'experience' ? counts : [])].filter(Boolean).join('; ');
  }
  const leading = largest(lines, (line) => line.amount, MOST_CAUSES).filter(
    (line, _, [first]) => Math.abs(line.amount) >= LEAST_SHARE * Math.abs(first.amount),
  );
  const rest = lines.filter((line) => !leading.includes(line)).reduce((sum, line) => sum + line.amount, 0);
  const modules = (change.scr ?? []).filter(({ key, depth }) =>
    depth === 3
      ? !key.endsWith('diversification')
      : /^(?:bscr\.(?!market$|life$|diversification$)[^.]+|(?!bscr$|scr$)[^.]+)$/.test(key),
  );
  const drivers = largest(modules, ({ previous, current }) => current - previous, 3).map(
    ({ label, previous, current }) => `${lower(label)} ${amount(current - previous)}`,
  );
  const covers = [change.previous.scrRatio, capital.ownFunds.scrRatio].flatMap((ratio) =>
    ratio === null ? [] : written(ratio, 'percent'),
  );
  return notes('What moved, and why', [
    `Own funds ${movedBy(opening, closing)}, and the SCR ${movedBy(change.previous.scr, capital.scr)}.${covers.length === 2 ? ` SCR cover went from ${covers[0]} to ${covers[1]}.` : ''}`,
    ...leading.map(
      (line) =>
        `${present([`${OWN_FUNDS_CAUSES[line.cause]} ${amount(line.amount)}`, why(line)]).join(': ')}.`,
    ),
    Math.abs(rest) >= 0.5 && `All other causes together ${amount(rest)}.`,
    drivers.length > 0 && `In the SCR, before diversification: ${drivers.join(', ')}.`,
  ]);
}
