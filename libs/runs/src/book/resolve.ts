import type { FundDefinition, FundMapFile } from '#market';
import { SEXES, type Policy } from '#policy';
import { resolveAssumptions } from '../assumptions/resolve.js';
import { decodePolicies, type PortfolioContent } from '../codec/policy-chunk.js';
import type { ScenarioContent } from '../codec/scenario-chunk.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, Reading } from '../common/inputs.js';
import { formatCount } from '../common/wording.js';
import type { MarketBasis } from '../market/basis.js';
import { resolveCurve } from '../market/resolve-curve.js';
import { checkInlineFunds, resolveFundMap } from '../market/resolve-funds.js';
import { resolveFits, type UsedFit } from '../market/use-fit.js';
import { resolveConditions } from '../portfolio/conditions.js';
import {
  groupColumns,
  groupingOf,
  groupKey,
  MOST_GROUP_SCENARIOS,
  MOST_GROUPS,
  type GroupColumn,
} from '../portfolio/groups.js';
import { contractsOf } from '../products/basis.js';
import { resolveProducts } from '../products/resolve.js';
import { mostScenarios } from '../scenarios/basis.js';
import {
  checkDynamics,
  resolveIndices,
  resolveScenarioFile,
  resolveSimulation,
} from '../scenarios/resolve.js';
import type { BookSpec } from '../schemas/book-spec.js';
import { readingAt } from '../schemas/references.js';
import type { BookBasis } from './basis.js';
import { BookCheck } from './book-check.js';
import { portfolioReference } from './references.js';

/** Of all the groups together. */
const MOST_SPELLINGS = 10 * MOST_GROUPS;

/** A book with the fits that its models were taken from. */
export type CalibratedBook = BookBasis & { readonly calibrations?: readonly UsedFit[] };

/** Checks a book, its market and its assumptions against each other. Throws if `findings` then holds a fault. */
export async function resolveBook(
  spec: BookSpec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<CalibratedBook> {
  const { faults, warnings } = findings;
  const { products, forReader } = await resolveProducts(spec.products, catalogue, findings);
  const book = (await catalogue.reading(portfolioReference(spec, forReader))) as Reading<PortfolioContent>;
  const scenarioFile = await readingAt<ScenarioContent>(
    catalogue,
    'scenarios',
    ['scenarios'],
    spec.scenarios,
  );
  const market = await resolveMarket(spec, scenarioFile?.content, catalogue, findings);
  const names = market.indices.map(({ name }) => name);
  const calibrations = scenarioFile ? [] : await resolveFits(spec, catalogue, findings);
  const scenarios =
    'file' in spec.scenarios
      ? resolveScenarioFile(
          scenarioFile as Reading<ScenarioContent>,
          spec.scenarios.drawSize ?? 1,
          spec.market,
          names,
          findings,
        )
      : resolveSimulation(spec.scenarios, spec.market, names, findings, calibrations);
  const selectors = (spec.assumptions.overrides ?? []).map(({ where }, i) => ({
    where,
    path: `assumptions.overrides[${i}].where`,
  }));
  const { conditions, valueKey } = await resolveConditions(selectors, book, catalogue, findings);
  const scope = { valuationDate: spec.valuationDate, sexes: SEXES, conditions };
  const assumptions = await resolveAssumptions(spec.assumptions, scope, catalogue, findings);
  const columns = groupColumns(spec.groupBy ?? [], book.content, faults);
  // Against a faulty basis, every policy would seem to be at fault.
  faults.throwIfAny();

  const check = new BookCheck(book, market, assumptions, contractsOf({ products }), findings);
  const { portfolio, longest, groupKeys } = await scanBook(book, catalogue, check, columns);
  if (!longest) {
    faults.add({ file: book.fileName, cause: 'there are no policies' });
  } else if (scenarioFile && scenarioFile.content.months < longest.termMonths) {
    const cause = `the scenarios end at month ${scenarioFile.content.months}, but policy ${longest.id} runs for ${longest.termMonths} months`;
    faults.add({ file: scenarioFile.fileName, cause });
  }
  const mostGroups = Math.min(MOST_GROUPS, Math.floor(MOST_GROUP_SCENARIOS / mostScenarios(scenarios)));
  const grouping = groupingOf(columns, groupKeys, valueKey, warnings);
  if (groupKeys.size > MOST_SPELLINGS || grouping.groups.length > mostGroups) {
    const cause =
      `gives more than ${formatCount(mostGroups)} groups, the most for ${formatCount(mostScenarios(scenarios))} scenarios; ` +
      "every policy's own figures are in the table of policies";
    faults.add({ path: 'groupBy', cause });
  }
  faults.throwIfAny();
  checkDynamics({ market, portfolio, scenarios }, findings);
  faults.throwIfAny();
  if (scenarios.count === scenarios.drawSize)
    warnings.push(
      `With one ${scenarios.count === 1 ? 'scenario' : 'draw'} the standard error cannot be estimated; it is shown as 0.`,
    );

  return {
    valuationDate: spec.valuationDate,
    portfolio,
    products,
    market,
    assumptions,
    scenarios,
    ...(columns.length > 0 && { grouping }),
    ...(calibrations.length > 0 && { calibrations }),
    ...(spec.shards && { shards: spec.shards }),
  };
}

async function resolveMarket(
  { market, valuationDate }: BookSpec,
  scenarioFile: ScenarioContent | undefined,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<MarketBasis> {
  const indices = resolveIndices(market, scenarioFile);
  const names = indices.map(({ name }) => name);
  const curve = await resolveCurve(market.curve, ['market', 'curve'], valuationDate, catalogue, findings);
  const fundMap = await readingAt<FundMapFile>(catalogue, 'funds', ['market', 'funds'], market.funds);
  const funds = fundMap
    ? resolveFundMap(fundMap, names, findings)
    : checkInlineFunds((market.funds ?? {}) as Record<string, FundDefinition>, names, findings);
  // There is no curve only after a fault, which the caller throws.
  return { curve: curve as MarketBasis['curve'], indices, funds };
}

/** The one pass over the book, a chunk at a time. */
async function scanBook(
  book: Reading,
  catalogue: InputCatalogue,
  check: BookCheck,
  columns: readonly GroupColumn[],
) {
  const groupKeys = new Set<string>();
  let longest: Policy | undefined;
  let [policies, policyMonths] = [0, 0];
  for await (const chunk of catalogue.chunks({ reading: book.id, first: 0, count: book.chunkCount })) {
    for (const policy of decodePolicies(chunk)) {
      check.add(policy);
      policies++;
      policyMonths += policy.termMonths;
      if (!longest || policy.termMonths > longest.termMonths) longest = policy;
      if (columns.length > 0 && groupKeys.size <= MOST_SPELLINGS) groupKeys.add(groupKey(columns, policy));
    }
  }
  check.finish();
  const portfolio = { reading: book.id, policies, policyMonths, longestTermMonths: longest?.termMonths ?? 0 };
  return { portfolio, longest, groupKeys };
}
