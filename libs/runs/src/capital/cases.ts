// The revaluations that a regime needs of a book.
import { currencyMoves, prescribedShocks, type Rules, type Shock } from '#capital';
import { curveFrom, shockedCurve } from '#market';
import { exp } from '#numerics';
import { basicCurveOf } from '../market/basis.js';
import { contractsOf, discontinuancesOf } from '../products/basis.js';
import type { Case } from '../shocks/basis.js';
import { foreignCurrencies } from '../shocks/cases.js';
import { meanTermYears } from '../shocks/shocked-market.js';
import { projectionYears } from '../values/basis.js';
import { isExposed, type CapitalBasis } from './basis.js';

export interface KeyedCase {
  readonly key: string;
  readonly case: Case;
}

/** Those that each policy's life charges are made of. */
export interface LifeCases {
  /** None where it is the run's own. */
  readonly base?: Case;
  readonly shocks: readonly KeyedCase[];
  /** Each way of leaving but surrender. */
  readonly elections: readonly Case[];
}

/** Real rates stay, so inflation moves as each year's forward rate does. */
function withInflation(basis: CapitalBasis, shock: Shock): Shock {
  if (!shock.curve) return shock;
  const basic = basicCurveOf(basis.market);
  const [before, after] = [curveFrom(basic), shockedCurve(basic, shock.curve)];
  const gap = (year: number): number => before.logDiscount(year) - after.logDiscount(year);
  const priceFactors = Array.from({ length: projectionYears(basis) }, (_, year) =>
    exp(gap(year + 1) - gap(year)),
  );
  return { ...shock, assumptions: { expenses: { priceFactors } } };
}

/** The book's currency moves against the insurer's. Seen from the book, the currencies that stay move the other way. */
function translations(basis: CapitalBasis, rules: Rules): KeyedCase[] {
  const { currency = rules.regime.currency, reportsIn = currency } = basis.entity;
  const staying = foreignCurrencies(basis).filter(
    (code) => rules.structure.currencies === 'each' || code === reportsIn,
  );
  if (reportsIn === currency || staying.length === 0) return [];
  return currencyMoves(rules, [currency]).map(({ key, factor }) => ({
    key,
    case: { currencies: Object.fromEntries(staying.map((code) => [code, 1 / factor])), byPolicy: true },
  }));
}

export type CapitalCases = ReturnType<typeof casesOf>;

export function casesOf(basis: CapitalBasis, rules: Rules) {
  const { scenarios, market, shockedScenarios = {} } = basis;
  const hasRates = 'reading' in scenarios ? scenarios.hasCurves : undefined;
  const prescribed = prescribedShocks(rules, basis.entity, {
    indices: basis.exposures.map((index) => ({ ...index, exposed: isExposed(basis, index) })),
    hedges: basis.hedges,
    currencies: foreignCurrencies(basis),
    rateVolatility: 'reading' in scenarios ? undefined : scenarios.rates?.sigma,
    years: meanTermYears(basis),
    convergesToUfr: 'tail' in market.curve,
  });
  // A file's rates have no figure to shock, so its vendor's set is the whole of that shock.
  if (
    rules.structure.volatilityShocks &&
    (hasRates ?? Object.hasOwn(shockedScenarios, 'interest.volatility'))
  )
    prescribed.push({ key: 'interest.volatility', module: 'market', shock: {} });
  const inModule = (name: string): KeyedCase[] =>
    prescribed
      .filter(({ module }) => module === name)
      .map(({ key, shock }) => ({
        key,
        case: {
          ...(rules.structure.inflationFollowsRates ? withInflation(basis, shock) : shock),
          scenarios: Object.hasOwn(shockedScenarios, key) ? shockedScenarios[key] : undefined,
          byPolicy: true,
        },
      }));

  const contracts = contractsOf(basis);
  const elections = [...new Set(contracts.flatMap(discontinuancesOf))].map((electedNow): Case => ({
    contracts: { electedNow },
    byPolicy: true,
  }));
  const life: LifeCases = { shocks: inModule('life'), elections };
  const onBasicCurve = (shock: Case): Case => ({ ...shock, basicCurve: true });
  const basicLife: LifeCases | undefined = market.basicCurve && {
    base: onBasicCurve({ byPolicy: true }),
    shocks: life.shocks.map(({ key, case: shock }) => ({ key, case: onBasicCurve(shock) })),
    elections: elections.map(onBasicCurve),
  };
  const takesPremiums = contracts.some(({ product }) => product.flows.some(({ verb }) => verb === 'receive'));
  const noPremiums: Case | undefined = takesPremiums
    ? { contracts: 'no-premiums', byPolicy: true }
    : undefined;
  const cases = {
    market: inModule('market'),
    translations: translations(basis, rules),
    life,
    basicLife,
    noPremiums,
  };
  const keyed = [...cases.market, ...cases.translations, ...life.shocks, ...(basicLife?.shocks ?? [])];
  const others = [...elections, ...(basicLife?.elections ?? []), basicLife?.base, noPremiums];
  return {
    ...cases,
    all: [...keyed.map((each) => each.case), ...others.filter((each) => each !== undefined)],
  };
}
