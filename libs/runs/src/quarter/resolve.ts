import { findName, InputError } from '#errors';
import type { FundPricesFile } from '#market';
import type { BookBasis } from '../book/basis.js';
import type { CapitalBasis } from '../capital/basis.js';
import type { CapitalFigures } from '../capital/figures.js';
import { resolveCapital } from '../capital/resolve.js';
import type { Findings } from '../common/findings.js';
import type { EarlierRun, InputCatalogue } from '../common/inputs.js';
import { noIndex } from '../common/names.js';
import { countOfPolicies, listOf } from '../common/wording.js';
import { readingAt } from '../schemas/references.js';
import { warnOfUnfollowedHedges } from './attribution/hedges.js';
import { modelsMovedTo } from './attribution/points.js';
import type { PreviousQuarter, QuarterBasis } from './basis.js';
import { scanBook, scanBooks } from './scan.js';
import { PERIOD_KEYS, type QuarterSpec } from './schema.js';

const USUAL_STRESSES: QuarterSpec['stresses'] = [
  'nteukam-equity',
  'nteukam-mortality',
  'nteukam',
  'low-for-long',
];
const MILLISECONDS_A_MONTH = (365.25 / 12) * 86_400_000;

type Opening = Pick<
  PreviousQuarter,
  'book' | 'totals' | 'otherEngine' | 'standardError' | 'position' | 'ownFunds' | 'tree' | 'hedges' | 'months'
>;

/** Its files are stored and hashed, so nobody can mend them. */
function refusedToday(error: unknown, stored: Partial<CapitalBasis>, { warnings }: Findings): undefined {
  if (!(error instanceof InputError)) throw error;
  const refusal = `today's engine refuses it: ${error.message}`;
  if (!stored.portfolio)
    throw new InputError({
      path: 'previous',
      cause: `was imported, and ${refusal}. Run that quarter again on mended files`,
    });
  warnings.push(
    `The previous quarter is taken as it was read then, and the engine's step corrects none of that, because ${refusal}`,
  );
  return undefined;
}

async function openingOf(
  runId: string,
  now: CapitalBasis,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<Opening> {
  const {
    figures,
    basis: stored,
    resolveAgain,
  } = (await catalogue.run(runId, 'quarter', 'previous')) as EarlierRun<CapitalFigures, CapitalBasis>;
  // A correction may lie in how a file is read or a basis is resolved, and it belongs in the engine's step too.
  const basis =
    (await resolveAgain?.().catch((error: unknown) => refusedToday(error, stored, findings))) ?? stored;
  const { valuationDate, portfolio, products, market, assumptions } = basis;
  const { regime, currency, entity, riskMargin, ownFunds, scr, mcr } = figures.capital;
  const refuse = (cause: string): never => {
    throw new InputError({ path: 'previous', cause });
  };
  if (valuationDate > now.valuationDate)
    refuse(`is dated ${valuationDate}, after this quarter's ${now.valuationDate}`);
  const ownCurrency = now.entity.currency ?? now.regime.currency;
  if (currency !== ownCurrency) refuse(`is in ${currency}, but this quarter is in ${ownCurrency}`);
  if (entity !== (now.entity.name ?? null))
    findings.warnings.push(`The previous quarter is for another entity: ${entity ?? 'one with no name'}.`);
  // A target standard error may have raised the count after the first stage.
  const scenarios = {
    ...basis.scenarios,
    count: figures.scenarios,
    drawSize: figures.scenarios / figures.sampling.draws,
  };
  return {
    book: { valuationDate, portfolio, products, market, assumptions, scenarios },
    totals: figures.totals,
    ...(resolveAgain && { otherEngine: true }),
    standardError: figures.standardErrors.bestEstimate,
    position: {
      valuationDate,
      regime: regime.name,
      riskMargin,
      ownFunds: ownFunds.total,
      scr,
      mcr,
      scrRatio: ownFunds.scrRatio,
    },
    ownFunds,
    tree: figures.capital.tree,
    hedges: basis.hedges,
    months: Math.round((Date.parse(now.valuationDate) - Date.parse(valuationDate)) / MILLISECONDS_A_MONTH),
  };
}

function specimensOf(
  { specimens = {} }: QuarterSpec,
  { market }: BookBasis,
  { faults }: Findings,
): QuarterBasis['specimens'] {
  const names = market.indices.map(({ name }) => name);
  function placeOf(key: 'equity' | 'bonds', assetClass: string): number | undefined {
    const name = specimens[key];
    const place =
      name === undefined
        ? market.indices.findIndex((index) => index.class === assetClass)
        : findName(names, name);
    if (place < 0 && name !== undefined)
      faults.add({ path: `specimens.${key}`, cause: noIndex(name, names) });
    return place < 0 ? undefined : place;
  }
  return {
    equity: placeOf('equity', 'equity'),
    bonds: placeOf('bonds', 'bond'),
    dividendYield: specimens.dividendYield ?? 0,
  };
}

export async function resolve(
  spec: QuarterSpec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<QuarterBasis> {
  const { greeks = true, stresses = USUAL_STRESSES } = spec;
  const capital = await resolveCapital({ ...spec, greeks, stresses }, catalogue, findings);
  const specimens = specimensOf(spec, capital, findings);
  findings.faults.throwIfAny();
  if (spec.previous === undefined) {
    const idle = PERIOD_KEYS.filter((key) => spec[key] !== undefined);
    if (idle.length > 0)
      findings.warnings.push(`With no previous quarter, ${listOf(idle, 'and')} cannot be used.`);
    return { ...capital, specimens, data: await scanBook(capital, catalogue) };
  }
  const opening = await openingOf(spec.previous, capital, catalogue, findings);
  const files = {
    prices: await readingAt<FundPricesFile>(catalogue, 'prices', ['fundPrices'], spec.fundPrices),
    movements: await readingAt(catalogue, 'movements', ['movements'], spec.movements),
  };
  const { data, ...period } = await scanBooks(capital, opening, files, catalogue, findings);
  const previous: PreviousQuarter = {
    ...opening,
    ...period,
    tolerance: { share: spec.tolerance?.share ?? 0.005, amount: spec.tolerance?.amount ?? 1 },
    movedModels: modelsMovedTo(opening.book, capital),
    attribution: spec.attribution ?? false,
    actuals: spec.actuals ?? {},
  };
  warnOfUnfollowedHedges(previous, findings);
  if (previous.rows.continuing === 0)
    findings.warnings.push(
      `No policy id is in both quarters, so all ${countOfPolicies(capital.portfolio.policies)} count as new business.`,
    );
  return { ...capital, specimens, data, previous };
}
