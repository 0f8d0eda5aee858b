import { columnForSynonym } from '#policy';
import { keyOf, type Column, type TableShape } from '../table/header.js';
import { unitOf } from '../table/units.js';
import { ALTERNATIVE_COLUMNS, POLICY_COLUMNS } from './columns.js';
import { GAN_VALDEZ_COLUMNS } from './gan-valdez-layout.js';

/** Prophet's usual variables. Each is read only where no other column says the same. */
const PROPHET_NAMES = new Map<string, readonly string[]>([
  ['polnumber', ['policy_id']],
  ['durationifm', ['duration_months', 'issue_date']],
  ['poltermy', ['policy_term_years']],
  ['initpolsif', ['count']],
]);

const FIELDS = [...POLICY_COLUMNS, ...ALTERNATIVE_COLUMNS];
const NAME_OF_KEY = new Map(FIELDS.map((name) => [keyOf(name), name]));
const nameOfKey = (key: string): string | undefined => NAME_OF_KEY.get(key) ?? columnForSynonym(key);
const GAN_VALDEZ_KEYS = new Set(GAN_VALDEZ_COLUMNS.map(keyOf));

/** Our name for a key, which may end in a unit: "term(months)" or "accountvalue(eur)". */
function nameOf(key: string): string | undefined {
  const [, stem = key, written = ''] = /^([^([]+)[([]([^([]+)[)\]]$/.exec(key) ?? [];
  const unit = written ? unitOf(written) : 'plain';
  if (unit === 'plain' || (unit === 'years' && /^age|age$/.test(stem))) return nameOfKey(stem);
  return unit === 'years' || unit === 'months' ? nameOfKey(stem + unit) : undefined;
}

function counts(keys: readonly string[]): { ours: number; theirs: number } {
  return {
    ours: new Set(keys.map((key) => nameOf(key) ?? PROPHET_NAMES.get(key)?.[0]).filter(Boolean)).size,
    theirs: keys.filter((key) => GAN_VALDEZ_KEYS.has(key)).length,
  };
}

function hasGanValdezKeys(keys: readonly string[]): boolean {
  const { ours, theirs } = counts(keys);
  return !keys.includes('policyid') && theirs > ours;
}

export const isGanValdez = (columns: readonly Column[]): boolean =>
  hasGanValdezKeys(columns.map(({ key }) => key));

/** Funds make the account value optional, and then "fund_value" is one of them. */
const isOneOfFunds = (key: string, keys: readonly string[]): boolean =>
  key === 'fundvalue' && keys.some((other) => other !== key && /^fund(?!s?$|name|code|id$)/.test(other));

export const PORTFOLIO: TableShape = {
  expected: 'policy_id, sex, age, term_months and account_value, or the Gan-Valdez columns',
  fields: FIELDS,
  keepsLabels: true,
  accepts: (name) =>
    /^(?:(?:fund|fee|label)_.|fund(?:value|num|fee)\d+$)/i.test(name) || GAN_VALDEZ_KEYS.has(keyOf(name)),
  synonym({ key }, keys) {
    const rivals = PROPHET_NAMES.get(key);
    const name =
      rivals && ![...keys].some((other) => rivals.includes(nameOf(other) ?? '')) ? rivals[0] : nameOf(key);
    return name === undefined || hasGanValdezKeys([...keys]) || isOneOfFunds(key, [...keys])
      ? undefined
      : name;
  },
  isHeader: (columns) => Math.max(...Object.values(counts(columns.map(({ key }) => key)))) >= 2,
};
