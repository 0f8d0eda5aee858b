// From what a path says to every year's figures.
import { adjustmentRate } from '#capital';
import { keysSpelledAs } from '#errors';
import { curveFrom, forwardCurve, isMarketModel, type CurveDefinition } from '#market';
import { exp, expm1 } from '#numerics';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue } from '../common/inputs.js';
import { noIndex } from '../common/names.js';
import { basicCurveOf } from '../market/basis.js';
import { namesAdjustedCurve, resolveCurves } from '../market/resolve-adjustment.js';
import type { CurveSpec } from '../schemas/curve-spec.js';
import { foreignCurrencies } from '../shocks/cases.js';
import { TIERS, yearsAfter, type Curves, type PlanBasis, type PlanPath, type PlanYear } from './basis.js';
import { moved } from './references.js';
import type { PathSpec, ProjectionSpec, Yearly } from './schema.js';

type Extrapolation = Extract<CurveSpec, { terms: unknown }>['extrapolation'];
type Context = Pick<PlanBasis, 'today' | 'regimeChange'> & {
  spec: ProjectionSpec;
  catalogue: InputCatalogue;
};

/** The last term that a supervisor publishes. */
const LAST_TERM = 150;

/** How a curve was extrapolated, so that the later ones keep its ultimate rate and its liquid terms. */
function extrapolationOf(spec: CurveSpec, curve: CurveDefinition): Extrapolation {
  const given = typeof spec === 'object' && 'extrapolation' in spec ? spec.extrapolation : undefined;
  if (!('smithWilson' in curve)) return given;
  const { ufr, alpha, dates } = curve.smithWilson;
  const lastLiquidPoint = Math.max(1, Math.round(Math.max(...dates)));
  return given?.method === 'smith-wilson'
    ? { lastLiquidPoint, ...given }
    : { method: 'smith-wilson', ufr, alpha, lastLiquidPoint };
}

function lastLiquidTerm(extrapolation: Extrapolation): number {
  if (!extrapolation) return LAST_TERM;
  if (extrapolation.method === 'smith-wilson') return extrapolation.lastLiquidPoint ?? 20;
  return Math.max(extrapolation.firstSmoothingPoint, ...Object.keys(extrapolation.weights).map(Number));
}

/** The zero rates at whole terms that a curve implies for some years on, with a shift. */
function forwardQuotes(
  from: CurveDefinition,
  years: number,
  shift: number,
  extrapolation: Extrapolation,
): CurveSpec {
  const forward = forwardCurve(curveFrom(from), years);
  const terms = Array.from({ length: Math.ceil(lastLiquidTerm(extrapolation)) }, (_, i) => i + 1);
  const rates = terms.map((term) => shift - forward.logDiscount(term) / term);
  return { terms, rates, ...(extrapolation && { extrapolation }) };
}

/** Where it came with a published curve, it is what that curve adds to the five-year rate. */
export function todaysAdjustment({ spec, today: { market } }: Pick<Context, 'spec' | 'today'>): number {
  if (spec.market.volatilityAdjustment !== undefined) return adjustmentRate(spec.market.volatilityAdjustment);
  const spot = (curve: CurveDefinition): number => expm1(-curveFrom(curve).logDiscount(5) / 5);
  return Math.round(1e4 * (spot(market.curve) - spot(basicCurveOf(market)))) / 1e4;
}

/** Reads yearly figures, each of which must fit the plan's years. */
function yearlyReader(years: number, { faults }: Findings) {
  return (given: Yearly, path: string): ((year: number) => number | undefined) => {
    if (typeof given !== 'object') return () => given;
    if (Array.isArray(given)) {
      if (given.length !== years)
        faults.add({ path, cause: `has ${given.length} figures, but plan.years is ${years}` });
      return (year) => given[year - 1];
    }
    for (const year of Object.keys(given))
      if (Number(year) > years)
        faults.add({ path: `${path}.${year}`, cause: `is beyond plan.years, which is ${years}` });
    return (year) => given[year];
  };
}

async function resolveCurvePath(context: Context, given: PathSpec, place: number, findings: Findings) {
  const { spec, today, regimeChange, catalogue } = context;
  const { years, regimeChange: change } = spec.plan;
  const [at, read] = [`plan.paths[${place}]`, yearlyReader(years, findings)];
  const shifts = read(given.rates, `${at}.rates`);
  const adjustments = read(given.volatilityAdjustment, `${at}.volatilityAdjustment`);
  read(Object.fromEntries(Object.keys(given.curves ?? {}).map((year) => [year, 0])), `${at}.curves`);
  const basic = basicCurveOf(today.market);
  let last = { year: 0, curve: basic, extrapolation: extrapolationOf(spec.market.curve, basic) };
  const resolved: Pick<PlanYear, 'curves' | 'quoted'>[] = [];
  for (let year = 1; year <= years; year++) {
    const changed = regimeChange && year >= regimeChange.year ? change : undefined;
    const [own, path] = [given.curves?.[year], `${at}.curves.${year}`];
    if (own && shifts(year))
      findings.faults.add({ path, cause: `cannot be given with rates for year ${year}` });
    if (own && namesAdjustedCurve(own))
      findings.faults.add({
        path,
        cause: "must be the basic curve; the path's volatilityAdjustment is added to it",
      });
    const extrapolation = changed?.extrapolation ?? last.extrapolation;
    const rate =
      adjustments(year) ??
      (changed?.volatilityAdjustment === undefined
        ? todaysAdjustment(context)
        : adjustmentRate(changed.volatilityAdjustment));
    const { name, structure } = changed && regimeChange ? regimeChange.regime : today.regime;
    if (rate !== 0 && !structure.volatilityAdjustment)
      findings.faults.add({
        path: `${at}.volatilityAdjustment`,
        cause: `must be 0 in year ${year}, since ${name} has none`,
      });
    const quoted = {
      curve: own ?? forwardQuotes(last.curve, year - last.year, shifts(year) ?? 0, extrapolation),
      ...(rate !== 0 && { volatilityAdjustment: rate }),
    };
    const date = yearsAfter(spec.valuationDate, year);
    const curves = await moved(
      { from: ['market', 'curve'], to: ['plan', 'paths', place, 'curves', String(year)] },
      catalogue,
      findings,
      (...inner) => resolveCurves(quoted, date, ...inner),
    );
    if (!curves) findings.faults.throwIfAny();
    resolved.push({ curves: curves as Curves, quoted });
    const curve = curves?.basicCurve ?? (curves as Curves).curve;
    if (own) last = { year, curve, extrapolation: extrapolationOf(own, curve) };
  }
  return resolved;
}

/** With no return given, an index earns what is expected of it, and a bond index also moves with the year's change in rates. */
function usualGrowth({ today }: Context, index: number, opening: Curves, closing: Curves): number {
  const [before, after] = [opening, closing].map(({ curve, basicCurve }) => curveFrom(basicCurve ?? curve));
  const { duration = 0 } = today.exposures[index];
  const surprise = after.logDiscount(duration) - forwardCurve(before, 1).logDiscount(duration);
  return exp((today.scenarios.expectedReturns?.[index] ?? -before.logDiscount(1)) + surprise);
}

export async function resolvePath(context: Context, place: number, findings: Findings): Promise<PlanPath> {
  const { spec, today, regimeChange } = context;
  const { plan } = spec;
  const [given, at, read] = [plan.paths[place], `plan.paths[${place}]`, yearlyReader(plan.years, findings)];
  const refuse = (key: string, cause: string): void => findings.faults.add({ path: `${at}.${key}`, cause });
  if (plan.paths.findIndex(({ name }) => name === given.name) < place)
    refuse('name', `"${given.name}" appears twice`);
  const names = today.market.indices.map(({ name }) => name);
  function byIndex(key: 'returns' | 'volatilities') {
    const written = keysSpelledAs(names, given[key] ?? {});
    for (const name of Object.keys(written)) {
      if (!names.includes(name)) refuse(key, noIndex(name, names));
      else if (key === 'volatilities' && !isMarketModel(today.scenarios.models[names.indexOf(name)]))
        refuse(`${key}.${name}`, 'has no volatility of its own');
    }
    return names.map((name) =>
      read(Object.hasOwn(written, name) ? written[name] : undefined, `${at}.${key}.${name}`),
    );
  }
  const [returns, volatilities] = [byIndex('returns'), byIndex('volatilities')];
  const currencies = Object.entries(given.currencies ?? {}).map(([code, rises]) => {
    if (!foreignCurrencies(today).includes(code))
      refuse(`currencies.${code}`, 'is not the currency of any index or position');
    return [code, read(rises, `${at}.currencies.${code}`)] as const;
  });
  if (given.rateVolatility !== undefined && !today.scenarios.rates)
    refuse('rateVolatility', 'needs a model in market.rates');
  if (given.sales !== undefined && !plan.newBusiness) refuse('sales', 'needs plan.newBusiness');
  const own = (
    key:
      'otherAssets' | 'symmetricAdjustment' | 'volatility' | 'rateVolatility' | keyof PlanYear['experience'],
  ) => read(given[key], `${at}.${key}`);
  const [otherAssets, symmetric, volatility, rateVolatility, mortality, lapses, expenses, massLapse] = (
    [
      'otherAssets',
      'symmetricAdjustment',
      'volatility',
      'rateVolatility',
      'mortality',
      'lapses',
      'expenses',
      'massLapse',
    ] as const
  ).map(own);
  /** The plan's figure stands for any year for which the path has none. */
  function decided(key: string, pick: (from: PathSpec | typeof plan) => Yearly, usual = 0) {
    const [ofPath, ofPlan] = [read(pick(given), `${at}.${key}`), read(pick(plan), `plan.${key}`)];
    return (year: number): number => ofPath(year) ?? ofPlan(year) ?? usual;
  }
  const sales = decided('sales', (from) => from.sales, plan.newBusiness ? 1 : 0);
  const dividends = decided('dividends', (from) => from.dividends);
  const raised = TIERS.map((tier) => decided(`capitalRaised.${tier}`, (from) => from.capitalRaised?.[tier]));

  const markets = await resolveCurvePath(context, given, place, findings);
  const years = markets.map((market, i): PlanYear => {
    const year = i + 1;
    const regime = regimeChange && year >= regimeChange.year ? regimeChange.regime : today.regime;
    const corridor = Number(regime.parameters['equity.corridor'].value);
    if (Math.abs(symmetric(year) ?? 0) > corridor)
      refuse(
        'symmetricAdjustment',
        `must be from ${-corridor} to ${corridor} in year ${year}, under ${regime.name}`,
      );
    const [tier1, restrictedTier1, tier2, tier3] = raised.map((amount) => amount(year));
    return {
      ...market,
      growth: returns.map((returned, index) => {
        const rate = returned(year);
        return rate === undefined
          ? usualGrowth(context, index, markets[i - 1]?.curves ?? today.market, market.curves)
          : 1 + rate;
      }),
      currencies: Object.fromEntries(currencies.map(([code, rise]) => [code, 1 + (rise(year) ?? 0)])),
      otherAssets: otherAssets(year),
      volatilities: volatilities.map((factor) => factor(year) ?? volatility(year) ?? 1),
      rateVolatility: rateVolatility(year) ?? 1,
      symmetricAdjustment: symmetric(year) ?? today.entity.symmetricAdjustment,
      experience: {
        mortality: mortality(year) ?? 1,
        lapses: lapses(year) ?? 1,
        expenses: expenses(year) ?? 1,
        massLapse: massLapse(year) ?? 0,
      },
      sales: sales(year),
      dividends: dividends(year),
      raised: { tier1, restrictedTier1, tier2, tier3 },
    };
  });
  return { name: given.name, hedging: given.hedging ?? plan.hedging ?? 'as-listed', years };
}
