import type { CurveFile, FundDefinition, FundMapFile } from '#market';
import type { MortalityFile, Policy } from '#policy';
import { decodePolicies, type PortfolioContent } from '../codec/policy-chunk.js';
import type { ScenarioContent } from '../codec/scenario-chunk.js';
import type { InputCatalogue, InputReference, Reading } from '../inputs.js';
import { formatCount } from '../wording.js';
import type { MarketBasis, ValuationBasis } from './basis.js';
import { BookCheck } from './book-check.js';
import { Findings } from './findings.js';
import {
  type GroupColumn,
  groupColumns,
  groupingOf,
  groupKey,
  MOST_GROUP_SCENARIOS,
  MOST_GROUPS,
} from './groups.js';
import { checkShardCount } from './plan.js';
import { referencesOf } from './references.js';
import { resolveCurve } from './resolve-curve.js';
import { checkInlineFunds, resolveFundMap } from './resolve-funds.js';
import { resolveMortality } from './resolve-mortality.js';
import { resolveIndices, resolveScenarioFile, resolveSimulation } from './resolve-scenarios.js';
import type { ValuationSpec } from './schema.js';

export async function resolve(
  spec: ValuationSpec,
  catalogue: InputCatalogue,
): Promise<{ basis: ValuationBasis; warnings: string[] }> {
  const findings = new Findings();
  const { faults, warnings } = findings;
  const files = await readFiles(spec, catalogue);
  const { market, scenarios } = resolveMarket(spec, files, findings);
  const mortality = resolveMortality(spec.assumptions.mortality, files, findings);
  const columns = groupColumns(spec.groupBy ?? [], files.book.content.labels, faults);
  // Against a faulty basis, every policy would seem to be at fault.
  faults.throwIfAny();

  const check = new BookCheck(files.book, market, mortality, findings);
  const { portfolio, longest, groupKeys } = await scanBook(files.book, catalogue, check, columns);
  if (!longest) {
    faults.add({ file: files.book.fileName, cause: 'there are no policies' });
  } else if (files.scenarios && files.scenarios.content.months < longest.termMonths) {
    const { fileName: file, content } = files.scenarios;
    const cause = `the scenarios end at month ${content.months}, but policy ${longest.id} runs for ${longest.termMonths} months`;
    faults.add({ file, cause });
  }
  const mostGroups = Math.min(MOST_GROUPS, Math.floor(MOST_GROUP_SCENARIOS / scenarios.count));
  if (groupKeys.size > mostGroups) {
    const cause =
      `gives more than ${formatCount(mostGroups)} groups, the most for ${formatCount(scenarios.count)} scenarios; ` +
      "every policy's own figures are in the table of policies";
    faults.add({ path: 'groupBy', cause });
  }
  faults.throwIfAny();
  if (scenarios.count === 1)
    warnings.push('With one scenario the standard error cannot be estimated; it is shown as 0.');

  const basis: ValuationBasis = {
    valuationDate: spec.valuationDate,
    portfolio,
    market,
    assumptions: { ...spec.assumptions, mortality },
    scenarios,
    ...(columns.length > 0 && { grouping: groupingOf(columns, groupKeys) }),
    ...(spec.shards && { shards: spec.shards }),
  };
  checkShardCount(basis);
  return { basis, warnings };
}

async function readFiles(spec: ValuationSpec, catalogue: InputCatalogue) {
  const references = referencesOf(spec);
  const read = async <Content>(reference?: InputReference) =>
    reference && ((await catalogue.reading(reference)) as Reading<Content>);
  return {
    book: (await catalogue.reading(references.portfolio)) as Reading<PortfolioContent>,
    curve: await read<CurveFile>(references.curve),
    funds: await read<FundMapFile>(references.funds),
    scenarios: await read<ScenarioContent>(references.scenarios),
    mortality: await read<MortalityFile>(references.mortality),
    M: await read<MortalityFile>(references.M),
    F: await read<MortalityFile>(references.F),
  };
}

/** A part of the specification that names no file holds its own figures, which is what the casts say. */
function resolveMarket(
  spec: ValuationSpec,
  files: Awaited<ReturnType<typeof readFiles>>,
  findings: Findings,
): Pick<ValuationBasis, 'market' | 'scenarios'> {
  const indices = resolveIndices(spec.market, files.scenarios?.content);
  const names = indices.map(({ name }) => name);
  const curve = files.curve ? resolveCurve(spec, files.curve, findings) : spec.market.curve;
  const funds = files.funds
    ? resolveFundMap(files.funds, names, findings)
    : checkInlineFunds((spec.market.funds ?? {}) as Record<string, FundDefinition>, names, findings);
  const scenarios =
    'file' in spec.scenarios
      ? resolveScenarioFile(files.scenarios as Reading<ScenarioContent>, spec.market, names, findings)
      : resolveSimulation(spec.scenarios, spec.market, names, findings);
  return { market: { curve: curve as MarketBasis['curve'], indices, funds }, scenarios };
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
      if (columns.length > 0 && groupKeys.size <= MOST_GROUPS) groupKeys.add(groupKey(columns, policy));
    }
  }
  check.finish();
  const portfolio = { reading: book.id, policies, policyMonths, longestTermMonths: longest?.termMonths ?? 0 };
  return { portfolio, longest, groupKeys };
}
