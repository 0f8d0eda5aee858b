import type { Charge } from './modules.js';

/** A line of the SCR's tree. */
export interface TreeLine {
  /** Such as `bscr.market.equity.type1`. */
  key: string;
  label: string;
  depth: number;
  value: number;
  entered?: boolean;
}

const LABELS: Readonly<Partial<Record<string, string>>> = {
  scr: 'Solvency capital requirement',
  bscr: 'Basic SCR',
  default: 'Counterparty default',
  nonLife: 'Non-life',
  intangibles: 'Intangible assets',
  interest: 'Interest rate',
  realInterest: 'Real',
  illiquidityPremium: 'Illiquidity premium',
  type1: 'Type 1',
  type2: 'Type 2',
  type3: 'Type 3',
  'south-african': 'South African',
  'infrastructure-corporate': 'Infrastructure corporate',
  technicalProvisions: 'Loss absorption by technical provisions',
  deferredTaxes: 'Loss absorption by deferred taxes',
  addOn: 'Capital add-on',
};

export const labelOfRisk = (key: string): string => LABELS[key] ?? key[0].toUpperCase() + key.slice(1);

export const partOf = (charge: Charge | undefined, key: string): Charge | undefined =>
  charge?.parts?.find((part) => part.key === key);

/** Negative: the module less the sum of its parts. */
export const diversificationOf = ({ value, parts = [] }: Charge): number =>
  value - parts.reduce((sum, part) => sum + part.value, 0);

const DIVERSIFICATION = 'diversification';
const DIVERSIFIED = ['bscr', 'market', 'life'];

export function treeOf(charge: Charge, path: readonly string[] = []): TreeLine[] {
  const { key, value, entered, parts = [] } = charge;
  const diversification = DIVERSIFIED.includes(key)
    ? [{ key: DIVERSIFICATION, value: diversificationOf(charge) }]
    : [];
  return [
    {
      key: path.join('.') || key,
      label: labelOfRisk(key),
      depth: path.length,
      value,
      ...(entered && { entered }),
    },
    ...[...parts, ...diversification].flatMap((part) => treeOf(part, [...path, part.key])),
  ];
}

/** A line with the lines under it. */
export interface Branch extends TreeLine {
  readonly parts: Branch[];
  /** Where the tree shows it: with the parts, it adds up to the value. */
  diversification?: Branch;
}

/** The tree that `treeOf` wrote out, which is how a result stores it. */
export function branchesOf(lines: readonly TreeLine[]): Branch {
  const path: Branch[] = [];
  for (const line of lines) {
    const branch = (path[line.depth] = { ...line, parts: [] });
    if (line.depth === 0) continue;
    const parent = path[line.depth - 1];
    if (line.key === `${parent.key}.${DIVERSIFICATION}`) parent.diversification = branch;
    else parent.parts.push(branch);
  }
  return path[0];
}
