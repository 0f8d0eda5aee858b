import { describe, expect, test } from '@jest/globals';
import { parameterTemplate, regimeNamed } from '#capital';
import {
  ASSUMED,
  capitalOf,
  guarantee,
  lossIn,
  refusalOf,
  runCapital,
  SAM,
  STILL,
} from '../testing/capital.js';
import { blackScholes, policy } from '../testing/memory.js';
import { csv, SAVER } from '../testing/shipped-runs.js';

const short = [guarantee({ termMonths: 24 })];
const near = (value, digits = 6) => expect.closeTo(value, digits);

describe('hedges', () => {
  test('a four-day put that is rolled counts for four days', async () => {
    const put = { type: 'put', index: 'equity', notional: 40_000, strike: 1, years: 0.01 };
    const [reset, kept] = await Promise.all(
      [true, 'same-strike'].map((rolled) => capitalOf({ hedges: [{ ...put, rolled }] })),
    );
    const relief = ({ scr, hedging }) => 1 - scr / hedging.scrWithout;
    expect([relief(reset) < 0.01, relief(kept) > 0.7]).toEqual([true, true]);
    expect(reset.assumed.join()).toContain('strikes are taken to reset');
  });

  test('equal long and short futures cost nothing', async () => {
    const hedges = [1e6, -1e6].map((notional) => ({
      type: 'future',
      index: 'equity',
      notional,
      years: 0.25,
    }));
    const { scr, hedging } = await capitalOf({ hedges }, short);
    expect(scr).toBeCloseTo(hedging.scrWithout, 8);
  });

  test("a derivative's loss given default holds what it takes off market risk, and positions may come from a file", async () => {
    const files = {
      'hedges.csv':
        'Type,Notional,Years,Index,Counterparty,Clearing\nFuture,-20000,1,Equity,big bank,margined',
      'assets.csv': 'type,notional,counterparty\ncash,5000,Big Bank\nreceivable,1000,',
    };
    const given = {
      hedges: 'hedges.csv',
      assets: 'assets.csv',
      counterparties: { 'Big Bank': { creditQuality: 2, collateral: 1000 } },
    };
    const [bare, held] = [await capitalOf({}, short), await capitalOf(given, short, files)];
    const loss = 5000 + 0.45 * (bare.market.total - held.market.total) - 450;
    expect(held.counterparties).toEqual([
      { name: 'Big Bank', probability: 0.0005, lossGivenDefault: near(loss) },
    ]);
    const typeOne = 3 * loss * Math.sqrt(0.0005 * 0.9995);
    expect(held.default).toBeCloseTo(Math.sqrt(typeOne ** 2 + 1.5 * typeOne * 150 + 150 ** 2), 6);
    expect([held.ownFunds.total - bare.ownFunds.total, held.riskMargin]).toEqual([
      near(6000),
      bare.riskMargin,
    ]);
    expect(await refusalOf(runCapital({ ...given, counterparties: {} }, short, files))).toContain(
      'hedges.csv, row 2, column counterparty: counterparties has no "big bank"',
    );
  });
});

test('an entered loss absorption beyond its limits is left out, with a warning', async () => {
  const lossAbsorption = { technicalProvisions: 1000, deferredTaxes: 999_999 };
  const { figures, warnings } = await runCapital({ entity: { lossAbsorption } }, short);
  expect(figures.capital.scr).toBe(figures.capital.bscr + figures.capital.operational);
  expect(warnings.filter((warning) => warning.startsWith('entity.lossAbsorption'))).toHaveLength(2);
});

test('the volatility adjustment reaches the liabilities, and neither the hedges nor the risk margin', async () => {
  const hedges = [{ type: 'swap', side: 'receiver', notional: 100_000, rate: 0.031, years: 10 }];
  const of = (market) => runCapital({ hedges, market }).then(({ figures }) => figures);
  const flat = (annual) => ({ curve: { flatRate: Math.log1p(annual) } });
  const [basic, adjusted, higher] = await Promise.all(
    [flat(0.03), { ...flat(0.03), volatilityAdjustment: 0.002 }, flat(0.032)].map(of),
  );
  expect(adjusted.totals.bestEstimate).toBeCloseTo(higher.totals.bestEstimate, 6);
  expect(adjusted.capital.volatilityAdjustment.bestEstimateWithout).toBeCloseTo(basic.totals.bestEstimate, 6);
  expect([adjusted.hedges, adjusted.capital.riskMargin]).toEqual([
    basic.hedges,
    near(basic.capital.riskMargin),
  ]);
  // The basic rate is shocked, and the adjustment is then added back.
  const parameters = { 'interest.down': [[0, 0.5]] };
  const [halved, low] = [
    (await runCapital({ parameters, market: { ...flat(0.03), volatilityAdjustment: 0.002 } })).figures,
    await of(flat(0.017)),
  ];
  expect(lossIn(halved.capital, 'interest.down')).toBeCloseTo(
    low.totals.bestEstimate - higher.totals.bestEstimate,
    6,
  );
  expect(await refusalOf(runCapital({ ...SAM, market: { volatilityAdjustment: 0.002 } }))).toContain(
    'sam has no volatility adjustment',
  );
});

describe('mass lapse', () => {
  const still = {
    market: { ...STILL, curve: { flatRate: 0 } },
    scenarios: { count: 2 },
    assumptions: { mortality: 'none' },
  };
  const massOf = async (changes, rows) =>
    lossIn(await capitalOf({ ...still, ...changes }, rows), 'lapse.mass');
  const fees = 100_000 * -Math.expm1(-0.02);
  const linked = (id, labels = {}) =>
    policy({ id, labels, termMonths: 24, baseFee: 0.01, holdings: [{ fund: null, value: 100_000 }] });

  test('saves expenses by policy, and no overheads', async () => {
    const [byPolicy, fixed] = [{ expenses: { perPolicy: 100 } }, { overheads: { amount: 100 } }].map(
      (more) => ({
        assumptions: { mortality: 'none', ...more },
      }),
    );
    expect(await massOf(byPolicy, [linked('A')])).toBeCloseTo(0.4 * (fees - 200), 6);
    expect(await massOf(fixed, [linked('A')])).toBeCloseTo(0.4 * fees, 6);
  });

  test('takes 70% of group business', async () => {
    const rows = [linked('A', { line: 'Group' }), linked('B', { line: 'retail' })];
    expect(await massOf({ groupBusiness: [{ where: { line: 'group' } }] }, rows)).toBeCloseTo(1.1 * fees, 6);
  });

  test("takes each policy's worst way of leaving, with any commission that comes back", async () => {
    // Three premiums of 1,200 are still to come, and each has a load of 120.
    const under = (tables, row = {}) =>
      massOf({ products: [{ name: 'unit-linked', tables }] }, csv({ ...SAVER, ...row }));
    const [penalty, clawback] = [
      { surrender_charge: { values: { 1: 0.1 } } },
      { clawback: { values: { 1: 0.5 } } },
    ];
    expect(await under({})).toBeCloseTo(0.4 * 360, 6);
    expect(await under({ ...penalty, paid_up_charge: { values: { 1: 0.03 } } })).toBeCloseTo(
      0.4 * (360 - 30),
      6,
    );
    expect(await under({ ...penalty, paid_up_charge: { values: { 1: 0.2 } } })).toBeCloseTo(
      0.4 * (360 - 100),
      6,
    );
    expect(await under(clawback, { commission_paid: 100 })).toBeCloseTo(0.4 * (360 - 50), 6);
  });

  test('the expected profit in future premiums is their loads less their commission', async () => {
    const profit = async (rate) =>
      (
        await capitalOf(
          {
            ...still,
            products: [{ name: 'unit-linked', tables: { commission_rate: { values: { 1: rate } } } }],
          },
          csv(SAVER),
        )
      ).profitInFuturePremiums;
    expect([await profit(0.04), await profit(0.2)]).toEqual([near(3600 * 0.06), 0]);
  });

  test('a product that cannot say what stops with its premiums is named, and shows no profit in them', async () => {
    const product =
      'product: own\nmonth: |\n  receive premiums = 100\n  grow\n  if last_month:\n    exit maturities at 1 paying max(account, 1200)';
    const capital = await capitalOf(
      { ...still, products: [{ file: 'own.yaml' }] },
      'policy_id,sex,age,term_months,account_value\nA,F,40,12,0',
      { 'own.yaml': product },
    );
    expect(capital.profitInFuturePremiums).toBe(0);
    expect(capital.assumed.join()).toContain('future premiums leaves out own');
  });
});

describe('reinsurance', () => {
  const counterparties = { Re: { creditQuality: 3 } };
  const share = (flows, part = 0.6) => ({ type: 'quota-share', reinsurer: 'Re', share: part, flows });

  test('a quota share of every flow leaves that share of every loss, and costs a default charge', async () => {
    const reinsurance = [share(['claims', 'riderFees', 'baseFees', 'expenses'])];
    const [rows, stresses] = [[guarantee({ account: 70_000, termMonths: 36 })], ['crash']];
    const [{ figures: gross }, { figures: net }] = await Promise.all(
      [{}, { reinsurance, counterparties }].map((more) => runCapital({ stresses, ...more }, rows)),
    );
    for (const { key, loss } of gross.capital.shocks)
      expect(lossIn(net.capital, key)).toBeCloseTo(0.4 * loss, 6);
    expect(net.stresses[0].loss).toBeCloseTo(0.4 * gross.stresses[0].loss, 6);
    const [{ ceded, expectedDefault, recoverable }] = net.capital.measures.treaties;
    expect(ceded).toBeCloseTo(0.6 * (gross.totals.bestEstimate - 70_000), 6);
    expect(expectedDefault / (0.5 * 0.0024 * ceded)).toBeGreaterThan(2.4);
    expect(expectedDefault / (0.5 * 0.0024 * ceded)).toBeLessThan(3);
    const mitigation = 0.6 * (gross.capital.market.total + gross.capital.life.total);
    expect(net.capital.counterparties[0].lossGivenDefault).toBeCloseTo(
      0.5 * (recoverable + 0.5 * mitigation),
      6,
    );
    expect(net.capital.reinsurance).toMatchObject({
      net: near(gross.totals.bestEstimate - recoverable),
      scrWithout: near(gross.capital.scr),
    });
    expect([net.capital.operational, net.capital.minimum.volumes.linked]).toEqual([
      gross.capital.operational,
      net.capital.reinsurance.net,
    ]);
    net.capital.runOff.forEach((year, t) =>
      expect([year.life, year.default > 0]).toEqual([near(0.4 * gross.capital.runOff[t].life), true]),
    );
  });

  test('mass-lapse cover pays its layer while it lasts', async () => {
    const cover = {
      type: 'mass-lapse',
      reinsurer: 'Re',
      attachment: 0.25,
      detachment: 0.5,
      years: 1,
      premium: 30,
    };
    const rows = [guarantee({ account: 300_000, termMonths: 36 })];
    const [bare, covered] = [
      await capitalOf({}, rows),
      await capitalOf({ reinsurance: [cover], counterparties }, rows),
    ];
    expect(lossIn(covered, 'lapse.mass')).toBeCloseTo((lossIn(bare, 'lapse.mass') * 0.25) / 0.4, 6);
    expect([covered.ownFunds.recoverables, covered.runOff[1].life]).toEqual([-30, bare.runOff[1].life]);
  });

  test('more than the whole cannot be ceded', async () => {
    const reinsurance = [share(['claims']), share(['claims'], 0.5)];
    expect(await refusalOf(runCapital({ reinsurance, counterparties }))).toContain(
      'the shares of claims add up to more than 1',
    );
  });
});

describe('SAM', () => {
  const { 'equity.volatility': _relative, ...others } = SAM.parameters;

  test('expenses inflate with nominal rates, so they bear no nominal shock', async () => {
    const of = (changes) =>
      capitalOf({ ...changes, market: STILL, assumptions: { ...ASSUMED, mortality: 'none' } }, [
        policy({ termMonths: 120 }),
      ]);
    const [sam, european] = [await of(SAM), await of({})];
    expect(Math.abs(lossIn(sam, 'interest.down'))).toBeLessThan(0.1 * lossIn(european, 'interest.down'));
  });

  test("a volatility stress may be added, by term, and each policy takes its own term's", async () => {
    const scenarios = { count: 2048, sampling: 'sobol' };
    const common = { scenarios, assumptions: { mortality: 'none' } };
    const rows = [12, 36].map((termMonths) => guarantee({ id: `T${termMonths}`, termMonths }));
    const parameters = {
      ...others,
      'equity.volatilityAdded': [
        [1, 0.1],
        [3, 0.05],
      ],
    };
    const { policies } = await runCapital({ ...SAM, ...common, parameters }, rows);
    for (const [i, sigma] of [0.3, 0.25].entries()) {
      const higher = await runCapital(
        { ...common, market: { indices: { equity: blackScholes(sigma) } } },
        rows,
      );
      const exact = higher.policies[i].bestEstimate - policies[i].bestEstimate;
      expect(policies[i]['scr.equity.volatility'] / exact).toBeCloseTo(1, 1);
    }
  });

  test('the template, once filled in, is a parameter file', async () => {
    const blank = parameterTemplate(regimeNamed('sam'));
    const filled = Object.entries(SAM.parameters)
      .reduce(
        (text, [key, value]) => text.replace(`\n  ${key}:\n`, `\n  ${key}: ${JSON.stringify(value)}\n`),
        blank,
      )
      .replace('sources: {}', 'sources: { mcr.linked: Page 9 }');
    const fromFile = (text) =>
      capitalOf({ ...SAM, parameters: undefined, parameterFile: 'sam.yaml' }, short, { 'sam.yaml': text });
    const [filed, inline] = [await fromFile(filled), await capitalOf(SAM, short)];
    expect([filed.scr, filed.mcr]).toEqual([inline.scr, inline.mcr]);
    expect(filed.parameters).toContainEqual(
      expect.objectContaining({ key: 'mcr.linked', status: 'supplied', source: 'Page 9 (sam.yaml)' }),
    );
    expect(await refusalOf(fromFile(blank))).toContain('parameters.mcr.linked: is required');
    expect(await refusalOf(fromFile('regime: sam\nparameters:\n  mcr.linked: 15'))).toMatch(
      /sam.yaml, row 3.*from 0 to 1/,
    );
  });
});
