import { SEXES, type MortalityTable, type Policy } from '#policy';
import { productOf } from '#product';
import { readParameters } from '../capital/read-parameters.js';
import { readPositions } from '../capital/read-positions.js';
import type { AcademySummary } from '../market/academy.js';
import { readCurves, type CurveContent } from '../market/read-curves.js';
import { readFundMap } from '../market/read-fund-map.js';
import { readFundPrices } from '../market/read-fund-prices.js';
import { readHistory } from '../market/read-history.js';
import { readOuterScenarios } from '../market/read-outer-scenarios.js';
import { readQuotes } from '../market/read-quotes.js';
import { readScenarios } from '../market/read-scenarios.js';
import { readSwaptions } from '../market/read-swaptions.js';
import { readImprovement } from '../mortality/read-improvement.js';
import { readMortality } from '../mortality/read-mortality.js';
import type { ReadingOptions } from '../options.js';
import { readPortfolio } from '../portfolio/read-portfolio.js';
import { readProductTable } from '../product/read-product-table.js';
import { readProductText } from '../product/read-product.js';
import { readBasis } from '../read-basis.js';
import { readLapses } from '../read-lapses.js';
import { readMovements } from '../read-movements.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import { BookProfile, type Profile } from './book-profile.js';

/** By name. Those that are undefined are not shown. */
type Facts = Record<string, string | number | undefined>;

export interface Summary {
  /** The figures that were read, or their sums where they are many. */
  brief: object;
  facts: Facts;
  profiles?: Profile[];
}

/** Takes a book's policies, which are too many to return. */
export type PolicySink = (policy: Policy) => void | Promise<void>;

type Summariser = (
  source: Source,
  options: ReadingOptions,
  sink: PolicySink,
) => Promise<Reading<object> & Summary>;

const summariser =
  <Content extends object>(
    read: (source: Source, options: ReadingOptions) => Promise<Reading<Content>>,
    facts: (content: Content, options: ReadingOptions) => Facts,
    brief: (content: Content) => object = (content) => content,
  ): Summariser =>
  async (source, options) => {
    const { content, warnings } = await read(source, options);
    return { content, warnings, brief: brief(content), facts: facts(content, options) };
  };

const some = (names: readonly string[]): string =>
  names.slice(0, 5).join(', ') + (names.length > 5 ? ', …' : '');
const span = (first: number, count: number): string => `${first} to ${first + count - 1}`;
const cents = (amount: number): number => Math.round(amount * 100) / 100;
const rateAt65 = (table?: MortalityTable): number | undefined => table?.rates[65 - table.firstAge];

function meansByMonth(values: Float64Array, count: number, months: number): number[] {
  const sums = new Array<number>(months + 1).fill(0);
  values.forEach((value, i) => (sums[i % (months + 1)] += value));
  return sums.map((sum) => sum / count);
}

function curveFacts(
  { date, daily, curves }: CurveContent,
  { valuationDate = '9999' }: ReadingOptions,
): Facts {
  const shown = daily ? curves.find(({ name }) => name <= valuationDate) : curves[0];
  return {
    [daily ? 'Days' : 'Curves']: curves.length,
    Names: daily ? undefined : some(curves.map(({ name }) => name)),
    Date: daily ? `${curves[curves.length - 1].name} to ${curves[0].name}` : date,
    Rates: curves[0].type ?? 'zero',
    'Longest term': shown?.terms.at(-1),
    [`10-year rate (${shown?.name})`]: shown?.rates[shown.terms.indexOf(10)],
  };
}

export const academySummary = (content: AcademySummary): Summary => ({
  brief: content,
  facts: {
    Holds: content.holds,
    Scenarios: content.scenarios,
    Months: content.months,
    'Mean at month 12': content.means[12],
    'Mean at month 120': content.means[120],
  },
});

/** Reads a file of each kind, and says in brief what it holds. */
export const SUMMARISERS = {
  async portfolio(source, options, sink) {
    const book = new BookProfile(options.products?.map(({ name }) => name));
    const { warnings, ...content } = await readPortfolio(source, options, sink, (contract) =>
      book.add(contract),
    );
    const { totals } = book;
    const whose = options.products?.some(({ columns }) => columns) ? ' of standard' : '';
    const facts = {
      Policies: totals.policies,
      'Policies represented': totals.count === totals.policies ? undefined : cents(totals.count),
      'Account value': cents(totals.accountValue),
      [`Death base${whose}`]: cents(totals.deathBase),
      [`Living base${whose}`]: cents(totals.livingBase),
    };
    return {
      content,
      warnings,
      brief: { ...totals, labels: content.labels },
      facts,
      profiles: book.profiles(),
    };
  },
  mortality: summariser(readMortality, (file) => {
    const bySex = 'bySex' in file ? file.bySex : {};
    const table = 'table' in file ? file.table : ((bySex.M ?? bySex.F) as MortalityTable);
    return {
      Table: 'table' in file ? table.name : `By sex: ${SEXES.filter((sex) => bySex[sex]).join(' and ')}`,
      Ages: span(table.firstAge, table.rates.length),
      'Select years': table.select?.rates[0].length,
      'Rate at 65': 'table' in file ? rateAt65(table) : undefined,
      'Male rate at 65': rateAt65(bySex.M),
      'Female rate at 65': rateAt65(bySex.F),
      'Last rate': table.rates.at(-1),
    };
  }),
  improvement: summariser(readImprovement, ({ firstAge, firstYear, rates }) => ({
    Ages: span(firstAge, rates.length),
    Years: firstYear === undefined ? undefined : span(firstYear, rates[0].length),
    Rates: rates.length * rates[0].length,
  })),
  lapse: summariser(readLapses, ({ columns }) => ({
    Columns: some(columns.map(({ name }) => name)),
    'Policy years': columns[0].rates.length,
    'First rate': columns[0].rates[0],
    'Last rate': columns[0].rates.at(-1),
  })),
  curve: summariser(readCurves, curveFacts),
  funds: summariser(readFundMap, ({ funds, indices }) => ({ Funds: funds.length, Indices: some(indices) })),
  scenarios: summariser(
    readScenarios,
    ({ count, months, indices, curves }) => ({
      Scenarios: count,
      Months: months,
      Indices: some(indices),
      'Zero rates, by term in years': curves && some(curves.terms.map(String)),
    }),
    ({ count, months, indices, deflators, levels, curves }) => ({
      ...(curves && {
        terms: curves.terms,
        meanZeroRates: curves.zeros.map((rates) => meansByMonth(rates, count, months)),
      }),
      count,
      months,
      indices,
      meanDeflators: meansByMonth(deflators, count, months),
      meanLevels: levels.map((level) => meansByMonth(level, count, months)),
    }),
  ),
  outer: summariser(
    readOuterScenarios,
    ({ names, factors }) => ({ Scenarios: names.length, Factors: some(factors) }),
    ({ names, factors, moves }) => ({
      count: names.length,
      factors,
      meanMoves: moves.map((move) => meansByMonth(move, names.length, 0)[0]),
    }),
  ),
  history: summariser(readHistory, ({ dates, prices, dividends }) => ({
    Prices: prices.length,
    From: dates[0],
    To: dates.at(-1),
    'Last price': prices.at(-1),
    Dividends: dividends?.column,
  })),
  quotes: summariser(readQuotes, ({ quotes, date, spot }) => ({
    Quotes: quotes.length,
    Expiries: new Set(quotes.map(({ expiry, years }) => expiry ?? years)).size,
    Date: date,
    Spot: spot,
  })),
  swaptions: summariser(readSwaptions, ({ quotes, convention }) => ({
    Swaptions: quotes.length,
    Volatility: convention,
  })),
  positions: summariser(
    readPositions,
    ({ positions }) => ({
      Positions: positions.length,
      Types: some([...new Set(positions.map(({ type }) => type))]),
    }),
    ({ positions }) => ({ positions }),
  ),
  parameters: summariser(readParameters, ({ regime, parameters }) => ({
    Regime: regime,
    Figures: Object.keys(parameters).length,
  })),
  prices: summariser(readFundPrices, ({ series }) => ({
    Funds: some(series.map(({ name }) => name)),
    From: series.map(({ dates }) => dates[0]).sort()[0],
    To: series
      .map(({ dates }) => dates[dates.length - 1])
      .sort()
      .at(-1),
  })),
  movements: summariser(
    readMovements,
    ({ movements }) => ({
      Movements: movements.length,
      Policies: new Set(movements.map(({ id }) => id)).size,
      Types: some([...new Set(movements.map(({ type }) => type))]),
    }),
    ({ movements }) => ({
      count: movements.length,
      first: movements.slice(0, 20).map(({ row: _row, ...movement }) => movement),
    }),
  ),
  basis: summariser(readBasis, (sections) => ({ Sections: some(Object.keys(sections)) })),
  async product(source, options): ReturnType<Summariser> {
    const { content, warnings } = await readProductText(source, options);
    const files = Object.values(content.tableFiles);
    const product = files.length > 0 ? undefined : productOf({ file: source.name, text: content.text });
    const facts: Facts = product
      ? {
          Product: product.name,
          Columns: some([...product.columns.keys()]) || 'none',
          Parameters: some([...product.parameters.keys()]) || 'none',
          Flows: some(product.flows.map(({ name }) => name)) || 'none',
          Tests: product.tests.length,
        }
      : {
          'Files of tables': some(files),
          Formulas: 'checked with those tables, by a run or by "product check"',
        };
    return { content, warnings, brief: content, facts };
  },
  table: summariser(readProductTable, ({ keys, wide, entries }) => ({
    Keys: keys.join(', '),
    Layout: wide ? 'the last key across the header' : 'a column for each key',
    Values: entries.length,
    [`Value at ${entries.at(0)?.keys.join(', ')}`]: entries.at(0)?.value,
  })),
} satisfies Record<string, Summariser>;
