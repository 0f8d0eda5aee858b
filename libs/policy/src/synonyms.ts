// Other words for the in-force file's columns and values, which hold in a file and in a specification alike.
import { nameKey } from '#errors';

export const SEX_SYNONYMS = { male: 'M', female: 'F' } as const;

export const LIVING_TYPE_SYNONYMS = {
  gmmb: 'maturity',
  gmab: 'accumulation',
  gmib: 'income',
  gmwb: 'withdrawal',
  glwb: 'lifetime-withdrawal',
} as const;

/** Only headers that leave no doubt: a plain "term" or "duration" does not say its unit. */
const COLUMN_SYNONYMS = {
  policy_id:
    'id policy policyno policynr policynum policynumber polno polnum policyref contractid contractno contractnumber pointid',
  sex: 'gender',
  age: 'currentage attainedage',
  birth_date: 'dob dateofbirth',
  term_months: 'remainingtermmonths remainingmonths monthstomaturity outstandingtermmonths',
  maturity_date: 'matdate dateofmaturity',
  duration_months: 'monthsinforce monthssinceissue',
  issue_date: 'dateofissue inceptiondate commencementdate',
  count: 'policycount numberofpolicies noofpolicies',
  account_value: 'av accountbalance acctvalue fundvalue contractvalue',
  death_base: 'gmdbbase deathbenefitbase',
  living_base: 'livingbenefitbase',
  issue_age: 'ageatentry entryage ageatissue',
  term_years: 'remainingtermyears yearstomaturity',
};

const COLUMN_OF_KEY = new Map(
  Object.entries(COLUMN_SYNONYMS).flatMap(([name, keys]) => keys.split(' ').map((key) => [key, name])),
);

/** Our name for a column that has a common other one. */
export const columnForSynonym = (header: string): string | undefined => COLUMN_OF_KEY.get(nameKey(header));
