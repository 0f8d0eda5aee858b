// What a quarter takes from the last, and what it must not.
import { same, valueAt, withValue, type Spec } from './paths.js';
import { isRecord, type Path } from './schema.js';

export interface Renewal {
  readonly label: string;
  readonly path: Path;
  /** Whether the form starts without it, or with last quarter's, which must be changed or confirmed. */
  readonly starts: 'empty' | 'carried';
  /** It is asked for even if the last quarter did without it. */
  readonly always?: boolean;
}

const asked = (label: string, path: string, starts: Renewal['starts']): Renewal => ({
  ...carried(label, path),
  starts,
  always: true,
});
const carried = (label: string, path: string): Renewal => ({
  label,
  path: path.split('.'),
  starts: 'carried',
});

export const FILES: readonly Renewal[] = [
  asked('In-force file', 'portfolio', 'empty'),
  asked('Yield curve', 'market.curve', 'carried'),
  asked('Fund prices', 'fundPrices', 'empty'),
  asked('Movements', 'movements', 'empty'),
  asked('Hedges', 'hedges', 'carried'),
  carried('Other assets', 'assets'),
  carried('Scenario set', 'scenarios.file'),
  carried('Shocked scenarios', 'shockedScenarios'),
];

export const FIGURES: readonly Renewal[] = [
  asked('Symmetric adjustment', 'entity.symmetricAdjustment', 'empty'),
  carried('Volatility adjustment', 'market.volatilityAdjustment'),
  carried('Other net assets', 'entity.ownFunds.otherNetAssets'),
  carried('Foreseeable dividends', 'entity.ownFunds.foreseeableDividends'),
  carried('Twelve months’ expenses', 'entity.expenses'),
  carried('Restricted Tier 1', 'entity.ownFunds.restrictedTier1'),
  carried('Tier 2', 'entity.ownFunds.tier2'),
  carried('Tier 3', 'entity.ownFunds.tier3'),
  carried('Operating expenses', 'entity.operatingExpenses'),
  carried('Entered modules', 'entity.modules'),
  carried('Add-on', 'entity.addOn'),
  carried('Other business', 'entity.otherBusiness'),
  carried('Tax', 'entity.tax'),
  carried('Loss absorption', 'entity.lossAbsorption'),
  carried('Counterparties and collateral', 'counterparties'),
  carried('Manual adjustments', 'entity.adjustments'),
  carried('Business modelled elsewhere', 'entity.elsewhere'),
  carried('Reinsurance', 'reinsurance'),
  asked('Actuals', 'actuals', 'empty'),
  asked('Control totals', 'controls', 'empty'),
  asked('Commentary', 'commentary', 'empty'),
];

/** A month's end goes to a month's end. */
export function quarterAfter(date: string): string {
  const [year, month, day] = date.split('-').map(Number);
  const daysIn = (number: number): number => new Date(Date.UTC(year, number, 0)).getUTCDate();
  const next = day === daysIn(month) ? daysIn(month + 3) : Math.min(day, daysIn(month + 3));
  return new Date(Date.UTC(year, month + 2, next)).toISOString().slice(0, 10);
}

/** The dataset that a field names, with or without options. */
export function fileIn(value: unknown): string | undefined {
  const file = isRecord(value) ? value.file : value;
  return typeof file === 'string' && /^[0-9a-f]{64}$/.test(file) ? file : undefined;
}

/** A run may not differ from its shared basis, and the market must now differ from last quarter's. */
function ownMarket(spec: Spec): Spec {
  if (!Array.isArray(spec.basis)) return spec;
  const bases = (spec.basis as { take: string[] }[])
    .map((use) => ({ ...use, take: use.take.filter((section) => section !== 'market') }))
    .filter(({ take }) => take.length > 0);
  return withValue(spec, ['basis'], bases.length > 0 ? bases : undefined);
}

export function nextQuarter(last: Spec, runId: string): Spec {
  let spec = ownMarket({ ...last, valuationDate: quarterAfter(String(last.valuationDate)), previous: runId });
  for (const { path, starts } of [...FILES, ...FIGURES]) {
    const value = valueAt(last, path);
    if (starts === 'carried' || value === undefined) continue;
    // A file's options say how its system writes it, so they stay. What a run cannot do without stays as a blank.
    const isFile = isRecord(value) && 'file' in value;
    const blank = path[0] === 'portfolio' ? '' : path[0] === 'entity' ? null : undefined;
    spec = withValue(spec, path, isFile ? { ...value, file: '' } : blank);
  }
  return withValue(spec, ['market', 'curve', 'date'], undefined);
}

/** It, or any entry of it, is still what the last quarter had. A file counts as the same however it is read. */
export function isStale({ path, starts }: Renewal, last: Spec, spec: Spec): boolean {
  const [then, now] = [valueAt(last, path), valueAt(spec, path)];
  if (then === undefined) return false;
  if (fileIn(then)) return fileIn(then) === fileIn(now);
  if (Array.isArray(then) && Array.isArray(now))
    return then.some((row) => now.some((other) => same(row, other)));
  // A curve is one thing, and a period's own figures were typed afresh.
  if (!isRecord(then) || starts === 'empty' || path[0] === 'market') return same(then, now);
  return Object.entries(then).some(([key, entry]) => same(entry, valueAt(now, [key])));
}

export interface Change {
  readonly path: string;
  readonly before: unknown;
  readonly after: unknown;
}

export function changesBetween(before: unknown, after: unknown, path = ''): Change[] {
  if (same(before, after)) return [];
  const areLists = Array.isArray(before) && Array.isArray(after);
  if (!areLists && !(isRecord(before) && isRecord(after))) return [{ path, before, after }];
  return Object.keys({ ...(before as object), ...(after as object) }).flatMap((key) =>
    changesBetween(
      valueAt(before, [key]),
      valueAt(after, [key]),
      areLists ? `${path}[${key}]` : path ? `${path}.${key}` : key,
    ),
  );
}
