import { findName, InputError } from '#errors';
import { POLICY_BLOCK } from '#projection';
import type { BookBasis } from '../book/basis.js';
import type { CapitalBasis } from '../capital/basis.js';
import type { CapitalFigures } from '../capital/figures.js';
import { resolveCapital } from '../capital/resolve.js';
import type { Findings } from '../common/findings.js';
import type { EarlierRun, InputCatalogue } from '../common/inputs.js';
import { noIndex } from '../common/names.js';
import { countOfPolicies } from '../common/wording.js';
import { policiesOf } from '../portfolio/basis.js';
import { productsOf } from '../products/basis.js';
import type { Overlaps, PreviousQuarter, QuarterBasis } from './basis.js';
import { benefitOf, DataChecks, type Earlier } from './data-checks.js';
import { BAND, continuingCount } from './legs.js';
import type { QuarterSpec } from './schema.js';

const USUAL_STRESSES: QuarterSpec['stresses'] = [
  'nteukam-equity',
  'nteukam-mortality',
  'nteukam',
  'low-for-long',
];
const MILLISECONDS_A_MONTH = (365.25 / 12) * 86_400_000;

type Opening = Omit<PreviousQuarter, 'overlaps' | 'rows'>;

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
    months: Math.round((Date.parse(now.valuationDate) - Date.parse(valuationDate)) / MILLISECONDS_A_MONTH),
  };
}

function overlapsOf({ policies }: BookBasis['portfolio']) {
  const ranges: Overlaps[number][] = Array.from({ length: Math.ceil(policies / BAND) }, () => null);
  function link(position: number, other: number): void {
    const [band, chunk] = [Math.floor(position / BAND), Math.floor(other / POLICY_BLOCK)];
    const range = ranges[band] ?? { first: chunk, count: 1 };
    const first = Math.min(range.first, chunk);
    ranges[band] = { first, count: Math.max(range.first + range.count, chunk + 1) - first };
  }
  return { ranges, link };
}

/** Checks today's rows and pairs them, by id, with last quarter's. */
async function scanBooks(
  book: BookBasis,
  opening: Opening | undefined,
  catalogue: InputCatalogue,
): Promise<Pick<QuarterBasis, 'data' | 'previous'>> {
  const { portfolio } = book;
  const earlier = new Map<string, Earlier & { position: number; kept: number }>();
  if (opening)
    for await (const policies of policiesOf(opening.book.portfolio, catalogue))
      for (const policy of policies) {
        const { id, sex, ageMonths, termMonths, count } = policy;
        const benefit = benefitOf(policy, productsOf(opening.book));
        earlier.set(id, { sex, ageMonths, termMonths, count, benefit, position: earlier.size, kept: 0 });
      }

  const checks = new DataChecks(productsOf(book), opening?.months);
  const [ofPrevious, ofCurrent] = [overlapsOf(opening?.book.portfolio ?? portfolio), overlapsOf(portfolio)];
  const rows = { continuing: 0, exits: 0, entrants: 0 };
  let position = 0;
  for await (const policies of policiesOf(portfolio, catalogue))
    for (const policy of policies) {
      const match = earlier.get(policy.id);
      checks.add(policy, match);
      const kept = continuingCount(match, policy, opening?.months ?? 0);
      if (match && kept > 0) {
        match.kept = kept;
        rows.continuing++;
        ofPrevious.link(match.position, position);
        ofCurrent.link(position, match.position);
      }
      if (policy.count > kept) rows.entrants++;
      position++;
    }
  for (const { count, kept } of earlier.values()) if (count > kept) rows.exits++;
  const overlaps = { ofPrevious: ofPrevious.ranges, ofCurrent: ofCurrent.ranges };
  return { data: checks.report(), previous: opening && { ...opening, overlaps, rows } };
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
  const opening =
    spec.previous === undefined ? undefined : await openingOf(spec.previous, capital, catalogue, findings);
  const { data, previous } = await scanBooks(capital, opening, catalogue);
  if (previous?.rows.continuing === 0)
    findings.warnings.push(
      `No policy id is in both quarters, so all ${countOfPolicies(capital.portfolio.policies)} count as new business.`,
    );
  return { ...capital, specimens, data, previous };
}
