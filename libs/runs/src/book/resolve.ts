import type { FundDefinition, FundMapFile } from '#market';
import { SEXES } from '#policy';
import { readsCurve } from '#projection';
import { overheadsOf } from '../assumptions/overheads.js';
import { resolveAssumptions } from '../assumptions/resolve.js';
import { decodePolicies, type PortfolioContent } from '../codec/policy-chunk.js';
import type { ScenarioContent } from '../codec/scenario-chunk.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, Reading } from '../common/inputs.js';
import { formatCount } from '../common/wording.js';
import type { MarketBasis } from '../market/basis.js';
import { resolveCurves } from '../market/resolve-adjustment.js';
import { checkInlineFunds, resolveFundMap } from '../market/resolve-funds.js';
import { resolveFits, type UsedFit } from '../market/use-fit.js';
import { resolveConditions } from '../portfolio/conditions.js';
import {
  groupColumns,
  groupingOf,
  groupKey,
  MOST_GROUP_SCENARIOS,
  MOST_GROUPS,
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
import { projectionBasisOf, type BookBasis } from './basis.js';
import { BookCheck } from './book-check.js';
import { BookSize } from './book-size.js';
import { portfolioReference } from './references.js';
import { UnreadColumns } from './unread-columns.js';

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

  const contracts = contractsOf({ products, valuationDate: spec.valuationDate });
  const projection = projectionBasisOf({ market, assumptions }, contracts);
  const check = new BookCheck(book, market, assumptions, contracts, projection, findings);
  const used = [...columns, ...conditions.flat().map(({ column }) => column)];
  const unread = new UnreadColumns(book, contracts, [
    ...used.flatMap((column) => ('label' in column ? column.label : [])),
    ...(spec.products ?? []).flatMap(({ where = {} }) => Object.keys(where)),
  ]);
  const size = new BookSize(projection);
  const groupKeys = new Set<string>();
  let pricesBonds = false;
  for await (const chunk of catalogue.chunks({ reading: book.id, first: 0, count: book.chunkCount })) {
    for (const policy of decodePolicies(chunk)) {
      check.add(policy);
      unread.add(policy);
      if (scenarioFile && check.isSound) pricesBonds ||= readsCurve(policy, projection);
      size.add(policy, check.isSound);
      if (columns.length > 0 && groupKeys.size <= MOST_SPELLINGS) groupKeys.add(groupKey(columns, policy));
    }
  }
  check.finish();
  warnings.push(...unread.warnings());
  const [portfolio, { longest }] = [size.portfolio(book.id), size];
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
  if (scenarioFile && !scenarioFile.content.terms && pricesBonds)
    warnings.push(
      `${scenarioFile.fileName} has no yield curves, so annuity options and bonds are priced on today's forward rates, which leaves out their time value. Add columns such as zero_1 and zero_20.`,
    );
  if (scenarios.count === scenarios.drawSize)
    warnings.push(
      `With one ${scenarios.count === 1 ? 'scenario' : 'draw'} the standard error cannot be estimated; it is shown as 0.`,
    );

  return {
    valuationDate: spec.valuationDate,
    portfolio,
    products,
    market,
    assumptions: { ...assumptions, ...overheadsOf(spec.assumptions, size.countsByTerm, findings) },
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
  const curves = await resolveCurves(market, valuationDate, catalogue, findings);
  const fundMap = await readingAt<FundMapFile>(catalogue, 'funds', ['market', 'funds'], market.funds);
  const funds = fundMap
    ? resolveFundMap(fundMap, names, findings)
    : checkInlineFunds((market.funds ?? {}) as Record<string, FundDefinition>, names, findings);
  // There is no curve only after a fault, which the caller throws.
  return { ...(curves as NonNullable<typeof curves>), indices, funds };
}
