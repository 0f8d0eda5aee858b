// The period's return on each fund and index: from a file of prices, or else from the books.
import { spelledAs } from '#errors';
import type { Fund, FundPricesFile } from '#market';
import { exp, pow, solveDefinite } from '#numerics';
import type { Policy } from '#policy';
import type { ProjectionBasis } from '#projection';
import type { BookBasis } from '../../book/basis.js';
import type { Findings } from '../../common/findings.js';
import type { Reading } from '../../common/inputs.js';
import { listOf } from '../../common/wording.js';
import { daysBetween } from './dates.js';
import { evenPath, inferPaths, type HolderSample } from './infer.js';
import { findFund, type FundPath } from './path.js';

/** `forward`: nothing shows it, so it is taken to have earned the forward rates. */
type Source = 'prices' | 'indices' | 'funds' | 'book' | 'forward';

export interface ActualReturns {
  /** `rows` is the number of holders from whom a return was inferred. `fee` is the yearly one that a price is after. */
  readonly funds: readonly (FundPath & {
    readonly source: Source;
    readonly rows: number;
    readonly fee: number;
  })[];
  /** In the order of last quarter's market. */
  readonly indices: readonly { readonly name: string; readonly growth: number; readonly source: Source }[];
}

/** A price is taken from up to this many days before, for weekends and holidays. */
const STALEST_PRICE = 5;
/** With fewer holders, one wrong account can move the median. */
const FEWEST_HOLDERS = 3;
/** A fund that has more than doubled or halved may have changed its unit. */
const MOST_GROWTH = 2;
const RIDGE = 1e-9;

type Path = Omit<FundPath, 'name'>;

function pathOf({ dates, prices }: FundPricesFile['series'][number], ends: readonly string[]): Path | string {
  const known = ends.map((end) => {
    const at = dates.findLastIndex((date) => date <= end);
    return at >= 0 && daysBetween(dates[at], end) <= STALEST_PRICE ? prices[at] : 0;
  });
  for (const at of [0, ends.length - 1]) if (!known[at]) return ends[at];
  const levels = known.map((price, month) => {
    if (price) return price / known[0];
    const [from, to] = [
      known.findLastIndex((each, i) => each > 0 && i < month),
      known.findIndex((each, i) => each > 0 && i > month),
    ];
    return (known[from] / known[0]) * pow(known[to] / known[from], (month - from) / (to - from));
  });
  return { levels, isDated: known.every(Boolean) };
}

function pricedPaths(
  file: Reading<FundPricesFile>,
  then: ProjectionBasis,
  ends: readonly string[],
  { faults, warnings }: Findings,
): Map<Fund, Path> {
  const paths = new Map<Fund, Path>();
  const strangers: string[] = [];
  for (const series of file.content.series) {
    const [fund, path] = [findFund(then.market, series.name), pathOf(series, ends)];
    if (!fund) strangers.push(`"${series.name}"`);
    else if (typeof path !== 'string') paths.set(fund, path);
    else
      faults.add({
        file: file.fileName,
        column: series.name,
        cause: `there is no price for ${path}, or for the ${STALEST_PRICE} days before`,
      });
  }
  if (strangers.length > 0)
    warnings.push(
      `${file.fileName}: last quarter's market has no fund or index ${listOf(strangers.slice(0, 5), 'or')}, so those prices are not used.`,
    );
  return paths;
}

/** A fund is rebalanced monthly. */
function fromIndices({ weights }: Fund, indices: readonly (Path | undefined)[]): Path | undefined {
  const held = indices.flatMap((path, i) => (weights[i] > 0 ? [{ path, weight: weights[i] }] : []));
  if (!held.every((each): each is { path: Path; weight: number } => each.path !== undefined))
    return undefined;
  const levels = [1];
  for (let month = 1; month < held[0].path.levels.length; month++)
    levels.push(
      levels[month - 1] *
        held.reduce(
          (sum, { path, weight }) => sum + (weight * path.levels[month]) / path.levels[month - 1],
          0,
        ),
    );
  return { levels, isDated: held.every(({ path }) => path.isDated) };
}

/** Least squares of the funds' growth on their weights. An index that the funds cannot tell from the others has none. */
function fromFunds(
  funds: readonly { weights: readonly number[]; growth: number }[],
  known: readonly (number | undefined)[],
  forward: number,
) {
  const places = [...known.keys()].filter((i) => known[i] === undefined);
  const sumOver = (term: (fund: (typeof funds)[number]) => number): number =>
    funds.reduce((sum, fund) => sum + term(fund), 0);
  const normal = places.map((i) => places.map((k) => sumOver(({ weights }) => weights[i] * weights[k])));
  const surprise = ({ weights, growth }: (typeof funds)[number]): number =>
    weights.reduce((rest, weight, i) => rest - weight * (known[i] ?? forward), growth);
  const solved = solveDefinite(
    normal,
    places.map((i) => sumOver((fund) => fund.weights[i] * surprise(fund))),
    RIDGE,
  );
  return new Map(
    places.map((place, k) => {
      const isShown = (solveDefinite(normal, normal[k], RIDGE)?.[k] ?? 0) > 0.999;
      const growth = forward + (solved?.[k] ?? 0);
      return [place, isShown && growth > 0 ? growth : undefined];
    }),
  );
}

export function resolveReturns(
  {
    book,
    then,
    months,
    ends,
  }: { book: BookBasis; then: ProjectionBasis; months: number; ends: readonly string[] },
  prices: Reading<FundPricesFile> | undefined,
  { sample, today }: { sample: HolderSample; today: ReadonlyMap<string, Policy> },
  findings: Findings,
): ActualReturns {
  const { market } = then;
  const names = book.market.indices.map(({ name }) => name);
  const priced = prices ? pricedPaths(prices, then, ends, findings) : new Map<Fund, Path>();
  findings.faults.throwIfAny();
  const forward = 1 / market.curve.discount(months / 12);
  const beforeFee = (path: Path | undefined, fee: number): Path | undefined =>
    path && {
      ...path,
      levels: path.levels.map((level, month) => level * exp((fee * Math.min(month, months)) / 12)),
    };
  const ofIndices = names.map((name) => beforeFee(priced.get(market.fund(name)), market.fund(name).fee));

  const given = [...sample.funds].map(([fund, { name, fee = fund.fee }]) => {
    const own = beforeFee(priced.get(fund), fee);
    const path = own ?? fromIndices(fund, ofIndices);
    const source: Source = own ? 'prices' : path ? 'indices' : 'book';
    return {
      fund,
      fee,
      source,
      path: { name, ...(path ?? { levels: evenPath(forward, months), isDated: months <= 1 }) },
    };
  });
  const unknown = new Set(given.filter(({ source }) => source === 'book').map(({ fund }) => fund));
  const holders = new Set([...unknown].flatMap((fund) => sample.funds.get(fund)?.holders ?? []));
  const pairs = [...holders].flatMap((policy) => {
    const now = today.get(policy.id);
    return now ? [[policy, now] as const] : [];
  });
  const funds = inferPaths(
    then,
    given.map(({ path }) => path),
    unknown,
    pairs,
    months,
  ).map(({ path, rows }, i) => {
    const { source, fee } = given[i];
    return { ...path, fee, rows, source: source === 'book' && rows === 0 ? ('forward' as const) : source };
  });
  const fundNames = [...names, ...Object.keys(book.market.funds)];
  const thin = funds.filter(({ source, rows }) => source === 'book' && rows < FEWEST_HOLDERS);
  if (thin.length > 0)
    findings.warnings.push(
      `The return of ${listOf(
        thin.slice(0, 5).map(({ name }) => spelledAs(fundNames, name ?? names[0])),
        'and',
      )} is inferred from fewer than ${FEWEST_HOLDERS} accounts, so an error in those would pass for a return. Give fundPrices.`,
    );

  for (const { name, levels, source } of funds) {
    const growth = levels.at(-1) ?? 1;
    if (Math.max(growth, 1 / growth) > MOST_GROWTH)
      findings.warnings.push(
        `By ${source === 'book' ? 'the two books' : 'fundPrices'}, ${spelledAs(fundNames, name ?? names[0])} has been multiplied by ${Number(growth.toPrecision(3))}, and that is put down to markets. Check that both are in the same unit.`,
      );
  }
  const shown = funds
    .filter(({ source }) => source !== 'forward')
    .map(({ name, levels }) => ({ weights: market.fund(name).weights, growth: levels.at(-1) ?? 1 }));
  const known = ofIndices.map((path) => path?.levels.at(-1));
  const implied = fromFunds(shown, known, forward);
  const indices = names.map((name, i) => {
    const source: Source = known[i] ? 'prices' : implied.get(i) ? 'funds' : 'forward';
    return { name, growth: known[i] ?? implied.get(i) ?? forward, source };
  });
  return { funds, indices };
}
