import { describe, expect, test } from '@jest/globals';
import { ASSUMED, guarantee, refusalOf, SAM } from '../testing/capital.js';
import { blackScholes, runInMemory } from '../testing/memory.js';
import { exported, runPlan, separately } from '../testing/projection.js';
import { csv } from '../testing/shipped-runs.js';
import { solvencyOf } from './figures.js';
import { explainYear } from './year-book.js';

const closeTo = (value) =>
  typeof value === 'number'
    ? expect.closeTo(value, 5)
    : value && typeof value === 'object'
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, closeTo(item)]))
      : value;

const ROW = {
  sex: 'M',
  age: 55.5,
  term_months: 54,
  duration_months: 18,
  count: 10,
  fund_equity: 6e4,
  fund_abroad: 4e4,
};
const FEES = { base_fee: 0.01, rider_fee: 0.008 };
const STANDARD = [
  {
    policy_id: 'ratchet',
    living_type: 'maturity',
    living_base: 1e5,
    living_rule: 'ratchet',
    death_rule: 'living',
    channel: 'bank',
  },
  { policy_id: 'gmab', living_type: 'accumulation', living_base: 1.1e5, accumulation_months: '6 42' },
  {
    policy_id: 'gmwb',
    living_type: 'withdrawal',
    living_base: 1e5,
    withdrawal_rate: 0.2,
    withdrawal_balance: 9e4,
  },
  { policy_id: 'capped', death_base: 1e5, death_rule: 'rollup', death_rollup: 0.05, rollup_cap: 1.2e5 },
  { policy_id: 'matures', living_type: 'maturity', living_base: 1.2e5, term_months: 17 },
].map((row) => ({ ...ROW, ...FEES, ...row }));
const MARKET = {
  curve: {
    terms: [1, 5, 10],
    rates: [0.02, 0.025, 0.028],
    extrapolation: { method: 'smith-wilson', ufr: 0.033 },
  },
  indices: { equity: blackScholes(0.2), abroad: blackScholes(0.15) },
  correlation: [
    [1, 0.5],
    [0.5, 1],
  ],
};
const PATH = {
  name: 'Crash',
  returns: { equity: [-0.3, 0.1] },
  currencies: { USD: 0.05 },
  rates: -0.005,
  volatility: [1.4, 1.2],
  symmetricAdjustment: -0.05,
  mortality: 1.5,
  lapses: 2,
  expenses: 1.1,
  massLapse: { 1: 0.2 },
};
const BOOK = { market: MARKET, exposures: { abroad: { currency: 'USD' } } };
const FULL = {
  ...BOOK,
  valuationDate: '2025-12-31',
  market: { ...MARKET, volatilityAdjustment: 0.002 },
  assumptions: {
    ...ASSUMED,
    overheads: { amount: 2000, inflation: [0.04, 0.03, 0.025, 0.02] },
    overrides: [{ where: { channel: 'bank' }, expenses: { perPolicy: 300, inflation: 0.03 } }],
  },
  hedges: [
    {
      type: 'put',
      index: 'abroad',
      notional: 5e5,
      strike: 0.9,
      years: 0.75,
      rolled: true,
      volatility: 0.2,
      counterparty: 'Bank',
    },
    { type: 'future', index: 'equity', notional: -3e5, years: 0.25, rolled: true },
    { type: 'swap', side: 'receiver', notional: 1e6, rate: 0.03, years: 4.5 },
    { type: 'currency-forward', currency: 'USD', notional: -1e5, years: 1.5 },
  ],
  assets: [
    { type: 'bond', notional: 2e5, coupon: 0.04, years: 3.25, creditQuality: 2, spread: 0.01 },
    { type: 'holding', index: 'abroad', notional: 5e4 },
    { type: 'cash', currency: 'USD', notional: 5e4, counterparty: 'Bank' },
  ],
  counterparties: { Bank: { creditQuality: 2 }, Re: { creditQuality: 1 } },
  reinsurance: [
    { type: 'quota-share', reinsurer: 'Re', share: 0.3, flows: ['claims', 'riderFees'] },
    { type: 'mass-lapse', reinsurer: 'Re', attachment: 0.1, detachment: 0.4, years: 3, premium: 900 },
  ],
  entity: {
    expenses: 9000,
    tax: { rate: 0.25, carryBack: 5000, futureProfits: 1e5 },
    ownFunds: { otherNetAssets: 6e5, tier2: 1e5, foreseeableDividends: 2e4 },
  },
  plan: {
    paths: [PATH],
    newBusiness: { portfolio: 'new.csv', acquisitionExpense: 500 },
    sales: [1, 0.5],
    dividends: 1e4,
    capitalRaised: { tier1: { 1: 5e4 }, tier2: { 2: 3e4 } },
    debtCoupon: 0.05,
    regimeChange: {
      regime: 'solvency2-2027',
      volatilityAdjustment: 0.003,
      extrapolation: {
        method: 'forward-convergence',
        ufr: 0.033,
        firstSmoothingPoint: 10,
        weights: { 10: 1 },
      },
    },
  },
};

async function expectSameAlone(run) {
  const { figures } = await separately(run, { path: 0, year: 2 });
  expect(run.years[2]).toMatchObject(closeTo(solvencyOf(figures)));
  expect(run.years[2].capital.scr).toBeGreaterThan(100);
  expect(run.figures.reconciled).toBe(true);
}

describe('a plan with everything in it', () => {
  let running;
  const full = () =>
    (running ??= runPlan(FULL, csv(...STANDARD), { 'new.csv': csv({ ...STANDARD[0], duration_months: 0 }) }));

  test('year 0 is the capital run', async () => {
    const { spec, files, years } = await full();
    const { plan: _plan, ...today } = spec;
    expect(years[0]).toMatchObject(
      solvencyOf((await runInMemory({ ...today, kind: 'capital' }, files)).figures),
    );
  });

  test('year 2 is a capital run on the exported book, under the later regime', async () => {
    const run = await full();
    await expectSameAlone(run);
    expect(run.years.map(({ regime }) => regime)).toEqual(['solvency2', 'solvency2', 'solvency2-2027']);
    expect(run.years.map(({ policies }) => policies)).toEqual([5, 6, 6]);
  });

  test('a row of a later year is explained as the separate run has it', async () => {
    const { basis, catalogue } = await full();
    const explain = (id) => explainYear(basis, { path: 0, year: 2 }, catalogue, id, 3);
    expect((await explain('ratchet/sold@1')).months).toHaveLength(30);
    expect((await explain('gmab')).policy.accumulationMonths).toEqual([18]);
    expect(await explain('matures')).toBeUndefined();
  });
});

describe('regular premiums with paid-up elections', () => {
  const SAVER = {
    ...{
      policy_id: 'A',
      sex: 'F',
      age: 40,
      term_months: 66,
      duration_months: 7,
      count: 100,
      account_value: 5000,
    },
    ...{
      premium: 300,
      premium_frequency: 'monthly',
      escalation: 0.05,
      premiums_paid: 2100,
      premium_load: 0.03,
    },
    ...{
      annual_charge: 0.01,
      policy_fee: 40,
      guaranteed_on: 'both',
      guarantee_base: 5000,
      guarantee_fee: 0.005,
    },
  };
  const products = [
    {
      name: 'unit-linked',
      parameters: { claim_expense: 80, fee_indexation: 0.02 },
      tables: { paid_up_rate: { values: { 1: 0.15 } } },
    },
  ];
  const path = { name: 'Up and down', returns: { equity: { 1: 0.2, 2: -0.25 } }, lapses: { 2: 1.5 } };

  test('year 2 is a capital run on the exported book, under SAM', async () => {
    const run = await runPlan({ ...SAM, products, plan: { paths: [path] } }, csv(SAVER));
    await expectSameAlone(run);
    const text = await exported(run, { path: 0, year: 2 });
    expect(text.match(/^A[^,]*/gm)).toEqual(['A', 'A/paid_up@2', 'A/paid_up@1']);
    const again = (changed) => refusalOf(runPlan({ ...SAM, products }, changed));
    expect(await again(text.replace('""months""', '""moons""'))).toMatch(
      /row 2.*projected_state.*not a state/s,
    );
    expect(await again(text.replace('""premiums_paid""', '""other""'))).toMatch(/lacks premiums_paid/);
  });

  test('averaged cohorts keep the accounts, and come near those that are kept apart', async () => {
    const [apart, joined] = await Promise.all(
      [12, 2].map((cohorts) => runPlan({ products, plan: { years: 3, cohorts, paths: [path] } }, csv(SAVER))),
    );
    const [exact, near] = [apart, joined].map(({ years }) => years[3]);
    expect([exact.policies, near.policies, joined.figures.reconciled]).toEqual([4, 2, true]);
    expect(near.balanceSheet.bestEstimate / exact.balanceSheet.bestEstimate).toBeCloseTo(1, 3);
    expect(near.capital.scr / exact.capital.scr).toBeCloseTo(1, 2);
    expect([apart, joined].map(({ warnings }) => warnings.join().includes('plan.cohorts'))).toEqual([
      false,
      true,
    ]);
  });
});

test('the bits do not depend on the shards', async () => {
  const rows = Array.from({ length: 600 }, (_, i) =>
    guarantee({ id: `P${i}`, account: 9e4 + 37 * i, termMonths: i % 3 ? 20 : 9 }),
  );
  const [whole, cut] = await Promise.all(
    [undefined, { policies: 256, scenarios: 64 }].map((shards) =>
      runPlan({ shards, scenarios: { count: 128 }, riskMargin: { sample: 64 }, plan: { years: 1 } }, rows),
    ),
  );
  expect(whole.years[1].policies).toBe(400);
  expect(cut.figures).toEqual(whole.figures);
});

test.each([
  [{ paths: [{ name: 'A', returns: { equities: 0.1 } }] }, /plan\.paths\[0\]\.returns.*equity/],
  [{ paths: [{ name: 'A', rates: [0.01] }] }, /rates.*has 1 figures, but plan.years is 2/],
  [{ dividends: { 3: 5 } }, /plan\.dividends\.3.*beyond/],
  [{ paths: [{ name: 'A' }, { name: 'A' }] }, /appears twice/],
  [{ paths: [{ name: 'A', symmetricAdjustment: -0.12 }] }, /must be from -0.1 to 0.1/],
  [{ paths: [{ name: 'A', currencies: { USD: 0.1 } }] }, /USD.*not the currency/],
  [{ years: 4 }, /no policy is left at the end of year 4/],
  [{ sales: 2 }, /needs plan.newBusiness/],
  [{ regimeChange: { regime: 'sam' } }, /not a later form/],
  [{ regimeChange: { regime: 'solvency2-2027' } }, /after the plan's last year/],
])('%j is refused', async (plan, message) => {
  expect(await refusalOf(runPlan({ plan }))).toMatch(message);
});
