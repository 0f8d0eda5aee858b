// Products written for the savings models of lifelib (v0.15.0), against its present values.
import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { readProduct } from '#product';
import { describeWithPublicData, lifelibFile } from '../../../test/support/public-data.js';
import { basisWith, onePath, policyWith } from './testing/fixtures.js';
import { valueOn } from './testing/markets.js';

const rowsOf = (folder, name) =>
  parse(readFileSync(lifelibFile(`${folder}/${name}.csv`)), { columns: true, cast: true });

const savings = ({ insurance, lapse, maturity }) => `
product: savings
columns:
  age_at_entry: {}
  sum_assured: {}
  premium_type: { oneOf: [single, monthly] }
  premium: {}
  premium_load: {}
  surrender_scale: { oneOf: [none, type_1, type_2, type_3] }
tables:
  death_rate: { file: mortality.csv }
  penalty: { file: surrender_charges.csv }
flows: { commission: commission }
month: |
  years = policy_year - 1
  is_new = duration_months + month == 1
  dying = 1 - (1 - death_rate(age_at_entry + years, years)) ^ (1 / 12)
  receive premiums = if(premium_type == "monthly" or is_new, premium, 0)
  spend commission = 5% * premiums
  charge premium_loads = premium_load * premiums
  at_risk = max(sum_assured - account, 0)
  charge account_fees = account * 1% / 12
  charge cost_of_insurance = ${insurance} * dying * at_risk
  spend expenses = expense + if(is_new, 5000, 0)
  mid_month = account * (1 + growth / 2)
  report death_over_account = dying * max(sum_assured - mid_month, 0)
  exit death_benefits at dying paying max(sum_assured, mid_month)
  kept = penalty(surrender_scale, years)
  lapsing = 1 - (1 - ${lapse}) ^ (1 / 12)
  report surrender_charges = lapsing * kept * mid_month
  exit surrender_benefits at lapsing paying (1 - kept) * mid_month
  grow
  if last_month:
    report maturity_over_account = ${maturity} - account
    exit maturity_benefits at 1 paying ${maturity}
`;

const CASES = {
  'case1-savings': { insurance: 1.1, lapse: 'max(10% - 2% * years, 2%)', maturity: 'account' },
  'case2-guarantee': {
    insurance: 0,
    lapse: 'max(10% - 1% * years, 2%) * (1 - kept) * mid_month / sum_assured',
    maturity: 'max(account, sum_assured)',
  },
};

function tablesOf(folder) {
  const cells = (name, keysOf) =>
    rowsOf(folder, name).flatMap((row) => {
      const [[, first], ...others] = Object.entries(row);
      return others.map(([header, value]) => ({ keys: keysOf(first, header), value }));
    });
  return {
    death_rate: cells('mortality', (age, header) => [age, Number(header.slice(-1))]),
    penalty: [
      { keys: ['none', 0], value: 0 },
      ...cells('surrender_charges', (years, scale) => [scale, years]),
    ],
  };
}

function scenariosOf(folder) {
  if (folder === 'case1-savings')
    return onePath(1140, [(month) => 1.03 ** (month / 12)], (month) => 1.03 ** (-month / 12));
  const rows = rowsOf(folder, 'scenarios');
  const [count, months] = [rows.at(-1).scenario, rows.at(-1).month];
  const column = (name) => Float64Array.from(rows, (row) => row[name]);
  return { count, months, deflators: column('deflator'), levels: [column('equity')] };
}

describeWithPublicData("lifelib's savings models", () => {
  it.each(Object.keys(CASES))(
    'give every premium, benefit, charge, expense and commission of %s to 1e-9',
    (folder) => {
      const product = readProduct({
        file: 'savings.yaml',
        text: savings(CASES[folder]),
        tables: tablesOf(folder),
      });
      const basis = {
        ...basisWith({ expenses: { perPolicy: 500, inflation: 0.01 } }),
        contractFor: () => ({ product }),
      };
      const set = scenariosOf(folder);
      const flows = product.flows.map(({ name }) => name);
      const expected = rowsOf(folder, 'present_values');
      let compared = 0;
      for (const point of rowsOf(folder, 'model_points')) {
        const policy = policyWith({
          account: point.account_value,
          count: point.count,
          durationMonths: point.duration_months,
          termMonths: 12 * point.term_years - point.duration_months,
          terms: point,
        });
        const { byFlow } = valueOn({ policies: [policy], basis, set }, { flows });
        for (const row of expected.filter((each) => each.point === point.point)) {
          flows.forEach((flow, i) => {
            expect(Math.abs(byFlow[i][(row.scenario ?? 1) - 1] - row[flow])).toBeLessThanOrEqual(
              1e-9 * row[flow],
            );
            compared++;
          });
        }
      }
      expect(compared).toBe(12 * expected.length);
    },
  );
});
