import { findName, keysSpelledAs } from '#errors';
import { canRestart, isMarketModel, type IndexModel } from '#market';
import { accountValue } from '#policy';
import { resolveCapital } from '../capital/resolve.js';
import type { OuterContent } from '../codec/outer-chunk.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue } from '../common/inputs.js';
import { noIndex } from '../common/names.js';
import { thinTailWarnings } from '../common/tails.js';
import { formatCount, listOf } from '../common/wording.js';
import { policiesOf } from '../portfolio/basis.js';
import { readingAt } from '../schemas/references.js';
import { resolveAssets } from '../shocks/resolve.js';
import type { RiskBasis } from './basis.js';
import { COMMON_FACTORS, type Factor } from './factors.js';
import { hedgeGain } from './hedges.js';
import { OuterScenarios } from './outer.js';
import { copulaOf, drawnFactors, fileFactors, possibleFactors, type Book } from './resolve-factors.js';
import type { ValueAtRiskSpec } from './schema.js';

const USUAL_COUNT = 100_000;
/** Scenarios beyond a VaR: the least that a run takes, and the least that draw no warning. */
const [LEAST_IN_TAIL, ENOUGH_IN_TAIL] = [5, 20];
const MOST_FACTORS = 60;
const POINTS_A_FACTOR = 16;

/** Each index's real-world model. Refuses a market that cannot be started afresh at the horizon. */
function realWorldModels(book: Book, { horizon }: ValueAtRiskSpec, { faults }: Findings): IndexModel[] {
  const names = book.exposures.map(({ name }) => name);
  const given = new Map(Object.entries(keysSpelledAs(names, horizon.models ?? {})));
  for (const name of given.keys())
    if (!names.includes(name)) faults.add({ path: 'horizon.models', cause: noIndex(name, names) });
  return book.scenarios.models.map((pricing, i) => {
    const [path, model] = [`market.indices.${names[i]}`, given.get(names[i]) ?? pricing];
    const refuse = (at: string, cause: string): void => faults.add({ path: at, cause });
    if (findName(Object.keys(COMMON_FACTORS), names[i]) >= 0)
      refuse(path, 'has the name of another risk factor; give the index a name of its own');
    if (model !== pricing && !(isMarketModel(model) && isMarketModel(pricing)))
      refuse(`horizon.models.${names[i]}`, 'an index that is derived from the rates has no other model');
    if (!isMarketModel(model) || !isMarketModel(pricing)) return pricing;
    if (!canRestart(pricing))
      refuse(
        `${path}.model`,
        `this ${pricing.type} model cannot start afresh at the horizon; value on another, and give this one in horizon.models`,
      );
    if ([pricing, model].some((each) => each.type === 'regime-switching' && each.rate))
      refuse(
        `${path}.model.rate`,
        'an index cannot set the rates here, since the risk factors move the curve',
      );
    const hasDrift = model.measure && 'esscher' in model.measure;
    if (!horizon.outer && !hasDrift && typeof book.scenarios.expectedReturns?.[i] !== 'number')
      refuse(`${path}.expectedReturn`, 'is required, to draw the outer scenarios');
    return model;
  });
}

async function anniversariesOf({ portfolio }: Book, catalogue: InputCatalogue): Promise<number[]> {
  const accounts = Array<number>(12).fill(0);
  for await (const policies of policiesOf(portfolio, catalogue))
    for (const policy of policies)
      accounts[11 - (policy.durationMonths % 12)] += policy.count * accountValue(policy);
  const total = accounts.reduce((a, b) => a + b);
  return accounts.map((account) => (total > 0 ? account / total : 1 / 12));
}

/** What the figures leave out, though a reader might take it to be in them. */
function gapsOf(basis: RiskBasis, possible: readonly Factor[]): string[] {
  const { factors, exposures, hedges, horizon } = basis;
  const has = (test: (factor: Factor) => boolean): boolean => factors.some(test);
  const still = [
    ...(['rates.level', 'volatility', 'mortality', 'lapse', 'massLapse', 'expenses'] as const).filter(
      (kind) => !has((factor) => factor.kind === kind),
    ),
    ...possible.flatMap(({ name, risk, index, kind }) =>
      (risk === 'currency' || (index !== undefined && kind !== 'volatility')) &&
      !has((factor) => factor.name === name)
        ? name
        : [],
    ),
  ];
  const { correlation, degreesOfFreedom } = horizon.copula;
  const jumping = factors.filter(
    ({ kind, index = 0 }, k) =>
      kind === 'index' &&
      !horizon.file &&
      !['black-scholes', 'heston'].includes(horizon.models[index].type) &&
      correlation[k].some((value, other) => other !== k && (value !== 0 || degreesOfFreedom)),
  );
  const unrolled = hedges.filter(
    ({ type, rolled, years }) =>
      rolled && 12 * years < horizon.months && !['future', 'currency-forward', 'put', 'call'].includes(type),
  );
  const gaps = [
    still.length > 0 && `The loss leaves out these risks, which have no factor: ${listOf(still, 'and')}.`,
    jumping.length > 0 &&
      `The copula joins the monthly shocks of ${listOf(
        jumping.map(({ name }) => name),
        'and',
      )} to the other factors, and not the jumps or regimes, so the returns are less correlated than it says.`,
    hedges.some((hedge) => hedge.type === 'bond' && hedge.creditQuality !== 'government') &&
      'Bonds among the hedges move only with the curve: their spreads and defaults are not modelled.',
    unrolled.length > 0 &&
      `Swaps, swaptions and bonds that end before the horizon are not replaced, though marked as rolled: ${unrolled.length} of them.`,
    ...exposures.map(
      ({ name, class: assetClass, duration }) =>
        assetClass === 'bond' &&
        duration === undefined &&
        has(({ kind }) => kind.startsWith('rates.')) &&
        `Without exposures.${name}.duration, that bond index keeps its value when rates move.`,
    ),
  ];
  return gaps.filter((gap) => gap !== false);
}

export async function resolve(
  spec: ValueAtRiskSpec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<RiskBasis> {
  const { faults, warnings } = findings;
  const { regime, method, proxy } = spec;
  // The valuation's own measures of risk are not reported, so their tails must draw no warning.
  const capital =
    regime && (await resolveCapital({ ...spec, regime, risk: { levels: [0.5] } }, catalogue, findings));
  // The schema refuses a scenario file.
  const book = (capital ?? (await resolveAssets(spec, catalogue, findings))) as Book;
  if (book.reinsurance) faults.add({ path: 'reinsurance', cause: 'is not modelled in this kind of run' });
  if (book.market.basicCurve)
    faults.add({
      path: 'market',
      cause: 'cannot have a volatility adjustment in this kind of run; give the basic curve',
    });
  const models = realWorldModels(book, spec, findings);
  faults.throwIfAny();

  const { months, outer } = spec.horizon;
  const possible = possibleFactors(book, models, months);
  const file = await readingAt<OuterContent>(catalogue, 'outer', ['horizon', 'outer'], outer);
  const { factors, columns } = file
    ? await fileFactors(possible, file, catalogue, findings)
    : { factors: drawnFactors(possible, spec, findings), columns: [] };
  if (factors.length === 0 || factors.length > MOST_FACTORS)
    faults.add({ path: 'factors', cause: `a run takes from 1 to ${MOST_FACTORS}, with its indices` });
  const count = file?.content.count ?? spec.horizon.count ?? USUAL_COUNT;
  const levels = [...new Set(spec.horizon.levels)].sort((a, b) => a - b);
  const needed = Math.ceil(LEAST_IN_TAIL / (1 - levels[levels.length - 1]) - 1e-6);
  if (count < needed)
    faults.add({
      path: 'horizon.levels',
      cause: `${levels.at(-1)} needs at least ${formatCount(needed)} outer scenarios, but there are ${formatCount(count)}`,
    });
  if (method === 'proxy' && proxy.points < POINTS_A_FACTOR * (factors.length + 1))
    faults.add({
      path: 'proxy.points',
      cause: `must be at least ${POINTS_A_FACTOR * (factors.length + 1)}, for ${factors.length} factors`,
    });
  faults.throwIfAny();

  const copula = copulaOf(book, factors, spec, findings);
  faults.throwIfAny();
  const basis: RiskBasis = {
    ...book,
    horizon: { months, count, levels, models, copula, ...(file && { file: { reading: file.id, columns } }) },
    factors,
    anniversaries: await anniversariesOf(book, catalogue),
    method,
    proxy,
    ...(capital && { capital: { ...capital, realWorld: false } }),
  };
  // One scenario, so that a model or a hedge that cannot be followed is refused before the run starts.
  findings.check(
    () => hedgeGain(new OuterScenarios(basis).periodAt({ values: factors.map((f) => f.neutral), path: 0 })),
    { path: 'horizon' },
  );
  warnings.push(
    ...gapsOf(basis, possible),
    ...thinTailWarnings(levels, count, ENOUGH_IN_TAIL, 'outer scenarios'),
  );
  return basis;
}
