import { InputError } from '#errors';
import { bytesSource, inspectFile } from '../index.js';

/** A small synthetic table of each kind, with our names in its header. Dates are text. */
export const SAMPLES = {
  portfolio: [
    ['policy_id', 'sex', 'birth_date', 'term_months', 'account_value', 'base_fee', 'région'],
    ['007', 'F', '1966-03-25', 120, 61234.5, 0.015, 'Côte'],
    ['008', 'M', '1959-11-02', 84, 1250000.25, 0.0125, 'Nord'],
  ],
  table: [
    ['policy_year', 'rate'],
    [1, 0.0625],
    [2, 0.045],
  ],
  mortality: [
    ['age', 'qx'],
    [60, 0.0125],
    [61, 0.25],
    [62, 1],
  ],
  improvement: [
    ['age', 'improvement'],
    [60, 0.0125],
    [61, -0.0025],
  ],
  lapse: [
    ['policy_year', 'rate'],
    [1, 0.0825],
    [2, 0.05],
  ],
  curve: [
    ['term', 'rate'],
    [0.5, -0.0025],
    [10, 0.0315],
  ],
  funds: [
    ['fund', 'equity', 'bonds', 'fee'],
    ['équilibré', 0.65, 0.35, 0.0055],
    ['safe', 0, 1, 0.0025],
  ],
  scenarios: [
    ['scenario', 'month', 'deflator', 'equity'],
    [1, 0, 1, 1000],
    [1, 1, 0.9975, 1018.25],
    [2, 0, 1, 1000],
    [2, 1, 0.9975, 987.5],
  ],
  outer: [
    ['scenario', 'equity', 'rates.level'],
    [1, -0.2125, 0.0045],
    [2, 0.0875, -0.0025],
  ],
  history: [
    ['date', 'price'],
    ['2026-01-30', 4512.25],
    ['2026-02-27', 4498.5],
    ['2026-03-02', 4601.75],
  ],
  quotes: [
    ['strike', 'expiry', 'type', 'bid', 'ask'],
    [4000, '2027-06-18', 'put', 98.25, 101.5],
    [4500, '2027-12-03', 'call', 1210.75, 1214.5],
  ],
  positions: [
    ['type', 'name', 'notional', 'years', 'index', 'strike'],
    ['put', 'Côte', 1250000.25, 2.5, 'equity', 0.95],
    ['call', 'Nord', -61234.5, 0.75, 'equity', 1.25],
  ],
  prices: [
    ['date', 'équilibré', 'safe'],
    ['2026-09-30', 1012.25, 98.5],
    ['2026-10-30', 998.5, 98.75],
  ],
  movements: [
    ['policy_id', 'type', 'date', 'amount', 'fund'],
    ['007', 'premium', '2026-10-15', 1250.25, 'équilibré'],
    ['008', 'withdrawal', '2026-11-30', 300.5, 'safe'],
  ],
  swaptions: [
    ['expiry', 'tenor', 'normal_volatility'],
    [0.5, 10, 0.0085],
    [5, 5, 0.0092],
  ],
};

export const delimited = (rows, delimiter = ',', end = '\n') =>
  rows
    .map((cells) =>
      cells.map((cell) => (String(cell).includes(delimiter) ? `"${cell}"` : cell)).join(delimiter),
    )
    .join(end);

export const inspect = (kind, content, options = {}) =>
  inspectFile(kind, bytesSource('in.csv', content), { valuationDate: '2026-09-30', ...options });

export async function contentOf(kind, content, options = {}) {
  const inspection = await inspect(kind, content, options);
  if (!inspection.ok) throw new InputError(inspection.faults);
  return inspection.content;
}

export const refusalOf = async (kind, content, options = {}) =>
  new InputError((await inspect(kind, content, options)).faults).message;

export const SOA_CSV = `Table Name:,Synthetic
Content Type:,Insured Lives Mortality

Table # ,1
Scaling Factor:,0
"Row, Column (if applicable)->AxisName:",Age,Duration
"Row, Column (if applicable)->Increment:",1,1
Row\\Column,1,2
60,0.001,0.002
61,0.003,

Table # ,2
Scaling Factor:,0
"Row, Column (if applicable)->AxisName:",Age,
Row\\Column,1,
61,0.25,
62,1,
`;

export const DAILY_YIELDS = `Date,"1 Mo","6 Mo","1 Yr","10 Yr"
09/28/2026,4.1,4.2,4.25,4.5
09/25/2026,N/A,4.3,4.35,4.6
`;

export const SMITH_WILSON = `Country,Euro_Maturities,Euro_Values
LLP,2,2
UFR,3.45,3.45
alpha,0.12,0.12
1,1,0.5
2,2,-0.25
`;
