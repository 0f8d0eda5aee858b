// The shipped products, with every feature in use, against loops that are written by hand for them.
import { describe, expect, test } from '@jest/globals';
import { flatCurve } from '#market';
import { entriesOf, productOf, SHIPPED_PRODUCTS, shippedProduct, shippedSource } from '#product';
import { testProduct } from './interpreter/product-tests.js';
import { cohortsByHand } from './testing/by-hand.js';
import { basisWith, blackScholes, policyWith, sum } from './testing/fixtures.js';
import { valueOn } from './testing/markets.js';

const FALLING = { 1: 0.06, 3: 0.03, 6: 0 };
const BOTH_WAYS = { 0.6: 1.8, 1: 1, 1.5: 0.4 };

const unitLinked = (effect) => ({
  policy: { ageMonths: 590, durationMonths: 0, termMonths: 150, account: 900 },
  terms: {
    premium: 600,
    premium_frequency: 'quarterly',
    paying_years: 9,
    escalation: 0.04,
    premiums_paid: 900,
    commission_paid: 50,
    premium_load: 0.02,
    annual_charge: 0.013,
    policy_fee: 40,
    sum_assured: 15_000,
    guaranteed_on: 'both',
    guarantee_base: 1000,
    guarantee_rollup: 0.02,
    guarantee_fee: 0.004,
    withdrawal_rate: 0.02,
    withdrawal_effect: effect,
  },
  parameters: {
    guaranteed_share: 0.95,
    death_multiple: 1.01,
    death_guarantee_age: 60,
    fee_indexation: 0.03,
    tier: 8000,
    tier_discount: 0.004,
    free_share: 0.1,
    tax_rate: 0.2,
    fund_rebate: 0.002,
    trail_commission: 0.003,
    initial_expense: 200,
    premium_expense: 0.01,
    asset_expense: 0.001,
    claim_expense: 75,
    partial_withdrawals: 0.01,
    paid_up_rate: 0.07,
    paid_up_cover: 0.25,
  },
  tables: {
    allocation: { 1: 0.7, 3: 1, 6: 1.03 },
    commission_rate: { 1: 0.3, 2: 0.025 },
    clawback: { 1: 0.8, 2: 0.4, 4: 0 },
    surrender_charge: FALLING,
    surrender_charge_on_premiums: { 1: 0.05, 5: 0 },
    paid_up_charge: { 1: 0.04, 7: 0.01 },
    loyalty_bonus: { 1: 0, 10: 0.02, 11: 0 },
    insurance_rate: { 0: 0.003, 55: 0.007 },
    lapse_multiplier: BOTH_WAYS,
  },
});

const CASES = [
  ['unit-linked', unitLinked('pro-rata')],
  ['unit-linked', unitLinked('one-for-one')],
  [
    'sa-retirement-annuity',
    {
      policy: { ageMonths: 600, durationMonths: 17, termMonths: 139, account: 30_000 },
      terms: {
        premium: 1500,
        escalation: 0.06,
        premium_load: 0.03,
        annual_charge: 0.012,
        policy_fee: 300,
        savings_pot: 4000,
      },
      parameters: {
        savings_share: 1 / 3,
        fee_indexation: 0.05,
        commission_rate: 0.025,
        causal_charge: 0.12,
        causal_years: 7,
        savings_drawn: 0.3,
        early_retirement: 0.08,
      },
      tables: { paid_up_rate: { 1: 0.2, 4: 0.06 } },
    },
  ],
  [
    'sa-living-annuity',
    {
      policy: { ageMonths: 790, durationMonths: 31, termMonths: 240, account: 1_200_000 },
      terms: { drawdown: 0.15, income: 14_000, annual_charge: 0.007, advice_fee: 0.005 },
      parameters: { tier: 600_000, tier_discount: 0.003, commutation_limit: 125_000 },
    },
  ],
  [
    'german-annuity',
    {
      policy: { ageMonths: 660, durationMonths: 0, termMonths: 144, account: 0 },
      terms: {
        premium: 200,
        escalation: 0.03,
        premiums_paid: 0,
        premium_sum: 28_800,
        premium_guarantee: 0.9,
        annuity_factor: 60,
        premium_load: 0.05,
        annual_charge: 0.005,
        policy_fee: 30,
        guarantee_fee: 0.004,
      },
      parameters: {
        acquisition_charge: 0.025,
        initial_commission: 0.04,
        surrender_deduction: 250,
        fund_rebate: 0.002,
      },
      tables: { paid_up_rate: { 1: 0.06, 6: 0.02 }, take_up: { 1: 0.3, 1.6: 0.9 } },
    },
  ],
  [
    'uk-bond',
    {
      policy: { ageMonths: 800, durationMonths: 20, termMonths: 240, account: 70_000 },
      terms: { premiums_paid: 100_000, withdrawal_rate: 0.05, annual_charge: 0.01 },
      parameters: { tax_rate: 0.2, trail_commission: 0.005, asset_expense: 0.001 },
      tables: {
        establishment_charge: { 1: 0.012, 6: 0 },
        surrender_charge: FALLING,
        loyalty_bonus: { 1: 0, 5: 0.01, 6: 0 },
      },
    },
  ],
  [
    'lifetime-income',
    {
      policy: { ageMonths: 747, durationMonths: 14, termMonths: 490, account: 90_000 },
      terms: {
        benefit_base: 106_000,
        bonus_base: 100_000,
        bonus_rate: 0.06,
        death_floor: 100_000,
        annual_charge: 0.012,
        guarantee_fee: 0.011,
        second_sex: 'F',
        second_age: 59.5,
      },
      parameters: { bonus_years: 7, step_up_age: 80, joint_reduction: 0.005, trail_commission: 0.003 },
      tables: {
        income_band: { 0: 0.04, 63: 0.05, 67: 0.06 },
        start_rate: { 0: 0.1, 66: 0.3, 73: 1 },
        surrender_charge: FALLING,
        lapse_multiplier: BOTH_WAYS,
      },
    },
  ],
  [
    'term-withdrawals',
    {
      policy: { durationMonths: 8, termMonths: 112, account: 80_000 },
      terms: {
        yearly_withdrawal: 9000,
        withdrawal_frequency: 'half-yearly',
        withdrawal_balance: 95_500,
        base_fee: 0.012,
        rider_fee: 0.006,
      },
    },
  ],
  [
    'volatility-target',
    {
      policy: { termMonths: 120, account: 100_000 },
      terms: { guarantee_base: 110_000, annual_charge: 0.01, guarantee_fee: 0.006 },
      parameters: { target: 0.14, recent_volatility: 0.12, memory: 0.7, most_equity: 0.9 },
    },
  ],
  [
    'peak-lock-in',
    {
      policy: { termMonths: 120, account: 5000 },
      terms: { peak_value: 6000, locked_share: 0.85, premium: 150, annual_charge: 0.01, lock_in_fee: 0.008 },
    },
  ],
];

const [RATE, SCENARIOS] = [0.025, 8];
const [LIVES, ANNUITANTS] = [
  { a: 0.0007, b: 0.00005, c: 1.09 },
  { a: 0.0002, b: 0.00001, c: 1.1 },
];
const curve = flatCurve(RATE);
const set = blackScholes(curve, { equity: 0.22, cash: 0.01 }, [
  [1, 0],
  [0, 1],
])(0, SCENARIOS, 490);
const assumed = basisWith({
  curve,
  indices: ['equity', 'cash'],
  mortality: { makeham: LIVES },
  annuitantMortality: { makeham: ANNUITANTS },
  lapse: { rate: 0.06, dynamic: { slope: 1.2, trigger: 1, min: 0.3, max: 1.4 } },
  expenses: { perPolicy: 60, inflation: [0.05, 0.03, 0.02] },
});

const surviving = ({ a, b, c }, age, years) =>
  Math.exp(-a * years - (b * c ** age * (c ** years - 1)) / Math.log(c));

function worldOf({ ageMonths }, scenario) {
  const level = (index, month) => set.levels[index][scenario * (set.months + 1) + month];
  const prices = (month) => {
    const years = (month - 1) / 12;
    return (
      1.05 ** Math.min(years, 1) *
      1.03 ** Math.min(Math.max(years - 1, 0), 1) *
      1.02 ** Math.max(years - 2, 0)
    );
  };
  return {
    step: (name, month) => level(Number(name === 'cash'), month) / level(Number(name === 'cash'), month - 1),
    deflator: (month) => Math.exp((-RATE * month) / 12),
    dying: (month, age = ageMonths / 12) => 1 - surviving(LIVES, age + (month - 1) / 12, 1 / 12),
    lapse: 1 - 0.94 ** (1 / 12),
    dynamic: (moneyness) => Math.min(1.4, Math.max(0.3, 1 - 1.2 * (moneyness - 1))),
    prices,
    expense: (month) => 5 * prices(month),
    annuityDue: (month) =>
      sum(
        Array.from(
          { length: 64 },
          (_, year) => surviving(ANNUITANTS, (ageMonths + month) / 12, year) * Math.exp(-RATE * year),
        ),
      ),
  };
}

/** The greatest difference in any flow or total, as a share of the greatest of them. */
function difference(
  name,
  { policy: dates, terms, parameters, tables = {} },
  text = shippedSource(name).text,
) {
  const given = Object.fromEntries(
    Object.entries(tables).map(([table, values]) => [table, entriesOf(values)]),
  );
  const product = productOf({ file: name, text, tables: given });
  const policy = policyWith({ ...dates, terms });
  const flows = product.flows.map((flow) => flow.name);
  const basis = { ...assumed, contractFor: () => ({ product, parameters }) };
  const { byFlow, byScenario } = valueOn({ policies: [policy], basis, set }, { flows });
  const pairs = [...Array(SCENARIOS).keys()].flatMap((s) => {
    const cohorts = cohortsByHand(name, policy, { ...terms, ...parameters, ...tables }, worldOf(policy, s));
    const byHand = (figure) => sum(cohorts.map(({ weight, books }) => weight * (figure(books) ?? 0)));
    return [
      ...flows.map((flow, i) => [byFlow[i][s], byHand((books) => books.flows[flow])]),
      [byScenario.claims[s], byHand(({ claims }) => claims)],
      [byScenario.baseFees[s] + byScenario.riderFees[s], byHand(({ fees }) => fees)],
      [byScenario.expenses[s], byHand(({ expenses }) => expenses)],
    ];
  });
  const idle = flows.filter((_, i) => byFlow[i].every((value) => value === 0));
  return {
    idle,
    miss: Math.max(...pairs.map(([a, b]) => Math.abs(a - b))) / Math.max(...pairs.map(([a]) => a)),
  };
}

describe('the shipped products', () => {
  test.each(SHIPPED_PRODUCTS)('%s passes the tests in its file, and reads all that it declares', (name) => {
    const product = shippedProduct(name);
    expect(product.tests.length).toBeGreaterThan(0);
    expect([...testProduct(product).flatMap(({ failures }) => failures), ...product.unread]).toEqual([]);
  });

  test('each but standard has a case here', () => {
    expect(new Set(['standard', ...CASES.map(([name]) => name)])).toEqual(new Set(SHIPPED_PRODUCTS));
  });

  test.each(CASES)('%s gives the weighted sum of its cohorts, each valued by hand', (name, given) => {
    const { idle, miss } = difference(name, given);
    expect(idle).toEqual([]);
    expect(miss).toBeLessThan(1e-11);
  });

  test('a clawback that outlives a paid-up is found', () => {
    const [name, given] = CASES[0];
    const text = shippedSource(name).text.replace('if(stops, 0, commission_paid)', 'commission_paid');
    expect(difference(name, given, text).miss).toBeGreaterThan(1e-6);
  });
});
