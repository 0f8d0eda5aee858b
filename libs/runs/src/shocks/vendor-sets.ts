// Where scenarios come from a file, a shock may have a file of its own from the same generator.
import type { Curve } from '#market';
import { estimateMean } from '#numerics';
import { SCENARIO_BLOCK } from '#projection';
import { decodeScenarios, type ScenarioContent } from '../codec/scenario-chunk.js';
import type { Findings } from '../common/findings.js';
import { readChunks, type InputCatalogue, type Reading } from '../common/inputs.js';
import type { ShardData } from '../parts/part.js';
import type { Shard } from '../parts/shard.js';
import { scenarioReads, type StoredBasis } from '../scenarios/basis.js';
import { resolveScenarioFile } from '../scenarios/resolve.js';
import { readingAt, type Path } from '../schemas/references.js';
import type { TileTask } from '../tiles/plan.js';
import type { Case, ShockBasis } from './basis.js';
import { ShockedMarket } from './shocked-market.js';

export type VendorChunks = (shock: Case) => ShardData[number] | undefined;

/** The policies and the base's scenarios come first. */
const FIRST_READ = 2;
const MOST_TESTED = 16 * SCENARIO_BLOCK;
/** In the yield, beyond four standard errors. */
const YIELD_TOLERANCE = 0.001;

const setsOf = (cases: readonly Case[]): StoredBasis[] => [
  ...new Map(
    cases.flatMap(({ scenarios }) => (scenarios ? [[scenarios.reading, scenarios] as const] : [])),
  ).values(),
];

export function withVendorReads(
  basis: ShockBasis,
  cases: readonly Case[],
  shard: Shard<TileTask>,
): Shard<TileTask> {
  const { firstScenario, scenarioCount } = shard.task;
  const more = setsOf(cases).flatMap((scenarios) =>
    scenarioReads({ ...basis, scenarios }, firstScenario, scenarioCount),
  );
  return { ...shard, reads: [...shard.reads, ...more] };
}

export const vendorChunks =
  (cases: readonly Case[], data: ShardData): VendorChunks =>
  ({ scenarios }) =>
    scenarios && data[FIRST_READ + setsOf(cases).findIndex(({ reading }) => reading === scenarios.reading)];

/** The first year at which the mean deflator is clearly not the curve's discount factor. */
async function firstMisfit(set: StoredBasis, curve: Curve, basis: ShockBasis, catalogue: InputCatalogue) {
  const count = Math.min(set.count, Math.max(MOST_TESTED, 2 * set.drawSize));
  const months = basis.portfolio.longestTermMonths;
  const chunks = await readChunks(catalogue, scenarioReads({ ...basis, scenarios: set }, 0, count));
  const { deflators } = decodeScenarios(chunks, 0, set.columns).source(0, count, months);
  for (let month = Math.min(12, months); month <= months; month += 12) {
    const values = Float64Array.from({ length: count }, (_, s) => deflators[s * (months + 1) + month]);
    const { mean, standardError } = estimateMean(values, set.drawSize);
    const discount = curve.discount(month / 12);
    if (Math.abs(mean - discount) > 4 * standardError + (YIELD_TOLERANCE * discount * month) / 12)
      return { month, mean, discount };
  }
  return undefined;
}

/** The case on the scenarios of the file at `path`, which must match the base's in number and fit the case's curve. */
export async function onVendorSet(
  basis: ShockBasis,
  shock: Case,
  { path, file }: { path: Path; file: unknown },
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<Case> {
  const refuse = (cause: string): Case => (findings.faults.add({ path: path.join('.'), cause }), shock);
  if (!('reading' in basis.scenarios))
    return refuse('is only for a run whose own scenarios come from a file');
  const reading = (await readingAt<ScenarioContent>(
    catalogue,
    'scenarios',
    path,
    file,
  )) as Reading<ScenarioContent>;
  const { fileName, content } = reading;
  const { count, drawSize } = basis.scenarios;
  if (content.count !== count)
    return refuse(`${fileName} has ${content.count} scenarios, but the base's file has ${count}`);
  if (content.months < basis.portfolio.longestTermMonths)
    return refuse(
      `${fileName} ends at month ${content.months}, but a policy runs for ${basis.portfolio.longestTermMonths}`,
    );
  if (reading.id === basis.scenarios.reading) return refuse(`${fileName} is the base's own file`);
  if (Boolean(content.terms) !== Boolean(basis.scenarios.hasCurves))
    return refuse(`one of ${fileName} and the base's file has yield curves, and the other has none`);
  const faultsBefore = findings.faults.count;
  const names = basis.market.indices.map(({ name }) => name);
  const scenarios = resolveScenarioFile(reading, drawSize, {}, names, findings);
  if (findings.faults.count > faultsBefore) return shock;
  const misfit = await firstMisfit(
    scenarios,
    new ShockedMarket(basis, shock).liabilityCurve,
    basis,
    catalogue,
  );
  if (misfit)
    return refuse(
      `${fileName} does not fit this shock's curve: its mean deflator at month ${misfit.month} is ${misfit.mean.toFixed(4)}, and the curve's discount factor ${misfit.discount.toFixed(4)}`,
    );
  return { ...shock, scenarios };
}
