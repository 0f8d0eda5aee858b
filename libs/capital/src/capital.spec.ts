import { describe, expect, test } from '@jest/globals';
import { flatCurve } from '#market';
import {
  aggregate,
  basicScr,
  branchesOf,
  hedgeSchema,
  hedgeValue,
  lifeCharge,
  marketCharge,
  minimumRequirement,
  ownFundsOf,
  prescribedShocks,
  NO_BOOK,
  deferredTaxOf,
  regimeNamed,
  riskMarginOf,
  Rules,
  solvencyRequirement,
  spreadLoss,
  treeOf,
  withOverrides,
} from './index.js';

const rulesOf = (name, overrides?) => new Rules(withOverrides(regimeNamed(name), overrides));
const credit = { counterparties: [], exposures: [], receivables: { overdue: 0, other: 0 } };
const scrOf = (rules, entity, losses, tax?) =>
  solvencyRequirement(rules, entity, { book, losses, credit, tax }).scr;
const book = {
  ...NO_BOOK,
  accountValue: 1000,
  bestEstimate: 900,
  capitalAtRisk: 200,
  expenses: 40,
  hedges: 5,
};

// Thousands of euros, from the insurers' published templates S.25.01.
test.each([
  ['Athora', 141_241, 33_006, 157_699, 0, 0, 248_953],
  ['Credem Vita', 309_961, 12_299, 462_583, 0, 0, 621_814],
  ['Zurich Life', 456_710, 25_130, 320_075, 0, 0, 628_104],
  ['HDI', 253_657, 83_119, 144_417, 32_133, 287_140, 527_697],
])('the published BSCR of %s', (_name, market, counterparty, life, health, nonLife, published) => {
  const { value } = basicScr(
    rulesOf('solvency2'),
    { property: market, expense: life },
    { health, nonLife },
    { key: 'default', value: counterparty },
  );
  expect(Math.abs(value - published)).toBeLessThanOrEqual(1);
});

test('the worked SAM example of Sbusiso-Mdingi/mdingi-life', () => {
  const rules = rulesOf('sam', { 'operational.linkedAssets': [[0, 0.0175]] });
  const losses = {
    mortality: 9.3,
    longevity: 282.5,
    'lapse.level': 22.3,
    expense: 37.4,
    catastrophe: 2.5,
    'interest.down': 49.1,
  };
  const scr = scrOf(rules, { modules: { realInterest: 192.6 } }, losses);
  const [bscr] = scr.parts;
  const found = [...bscr.parts, bscr, scr].map(({ value }) => value);
  [210.4, 298.6, 406.0, 423.5].forEach((value, i) => expect(Math.abs(found[i] - value)).toBeLessThan(0.15));
});

test('the binding direction sets the correlations', () => {
  const market = (name, losses) => marketCharge(rulesOf(name), losses).value;
  expect(market('solvency2', { 'interest.up': 3, 'interest.down': -9, spread: 4 })).toBe(5);
  expect(market('solvency2', { 'interest.down': 3, spread: 4 })).toBe(Math.sqrt(25 + 12));
  expect(market('solvency2-2027', { 'interest.down': 3, spread: 4 })).toBe(Math.sqrt(25 + 6));
  const currency = (up, down) => ({ 'equity.global': 4, 'currency.all.up': up, 'currency.all.down': down });
  expect([market('sam', currency(3, 1)), market('sam', currency(1, 3))]).toEqual([5, Math.sqrt(25 + 12)]);
  const each = {
    'currency.USD.up': 2,
    'currency.USD.down': -2,
    'currency.GBP.up': -1,
    'currency.GBP.down': 1,
  };
  expect(market('solvency2', each)).toBe(3);
  expect(market('solvency2', { 'equity.type2': 3, 'equity.infrastructure': 4 })).toBe(7);
});

test('the lapse charge is the worst of three, and in SAM joins mass to level', () => {
  const losses = { 'lapse.up': 1, 'lapse.down': 5, 'lapse.level': 5, 'lapse.mass': 3 };
  expect(lifeCharge(rulesOf('solvency2'), losses).value).toBe(5);
  expect(lifeCharge(rulesOf('sam'), { ...losses, 'lapse.mass': 7.5 }).value).toBeCloseTo(8.5, 12);
});

test('spread losses join up between bands, and stop at the whole value', () => {
  const rules = rulesOf('solvency2-2027');
  const loss = (quality, duration) =>
    spreadLoss({ [quality]: rules.table(`spread.${quality}`) }, quality, duration);
  for (const quality of [0, 1, 2, 3, 4, 5, 'unrated'])
    for (const edge of [5, 10, 15, 20])
      expect(loss(quality, edge + 1e-9) - loss(quality, edge)).toBeLessThan(0.00101);
  expect([loss(3, 0.2), loss(3, 7), loss(5, 100)]).toEqual([0.025, 0.155, 1]);
});

test('operational risk, loss absorption and the MCR', () => {
  const rules = rulesOf('solvency2', { 'mcr.absoluteFloor': 1 });
  const otherBusiness = {
    premiums: 150,
    previousPremiums: 100,
    guaranteed: 500,
    discretionary: 100,
    other: 50,
  };
  const entity = { otherBusiness, lossAbsorption: { deferredTaxes: 10 }, addOn: 3 };
  const scr = (loss) => scrOf(rules, entity, { property: loss }).value;
  expect(scr(100)).toBeCloseTo(100 + 10 + 0.04 * (150 + 30) - 10 + 3, 12);
  expect(scr(10)).toBeCloseTo(10 + 10 + 3 - 10 + 3, 12);
  const linear = 0.037 * 500 - 0.052 * 100 + 0.007 * 900 + 0.021 * 50 + 0.0007 * 200;
  const mcr = (value) => minimumRequirement(rules, entity, book, value).mcr;
  [linear, 25, 9, 1].forEach((value, i) => expect(mcr([60, 100, 20, 1][i])).toBeCloseTo(value, 12));
  const stepped = rulesOf('sam', {
    'operational.linkedAssets': [
      [0, 0.01],
      [400, 0.005],
      [2000, 0.001],
    ],
  });
  expect(scrOf(stepped, {}, {}).value).toBe(7);
});

test('lower tiers count only up to their limits', () => {
  const ownFunds = { otherNetAssets: 115, restrictedTier1: 30, tier2: 30, tier3: 70 };
  const funds = ownFundsOf(rulesOf('solvency2'), { ownFunds }, book, {
    riskMargin: 10,
    scr: 100,
    mcr: 40,
    deferredTax: 0,
  });
  expect(funds.eligibleForScr).toEqual({ total: 150, tier1: 80, restrictedTier1: 20, tier2: 40, tier3: 10 });
  expect([funds.total, funds.scrRatio, funds.mcrRatio]).toEqual([210, 1.5, 108 / 40]);
});

test('loss absorption keeps within its limits, and a net deferred tax asset is Tier 3', () => {
  const rules = rulesOf('solvency2');
  // The book's margin of 100, less a risk margin of 20, is taxed at a quarter. The loss is 190 + 10.
  const absorbed = (given, lossAbsorption?) => {
    const tax = deferredTaxOf({ rate: 0.25, ...given }, book, 20);
    return [tax.liability, 200 - scrOf(rules, { lossAbsorption }, { property: 190 }, tax).value];
  };
  expect(absorbed({})).toEqual([20, 20]);
  expect(absorbed({ carryBack: 5, futureProfits: 40 })).toEqual([20, 35]);
  expect(absorbed({ futureProfits: 4000 })).toEqual([20, 50]);
  expect(absorbed({}, { deferredTaxes: 45 })).toEqual([20, 20]);
  expect(absorbed({ otherLiability: -50, futureProfits: 40 })).toEqual([-10, 0]);
  expect(absorbed({}, { technicalProvisions: 50 })).toEqual([20, 20]);
  const ownFunds = { otherNetAssets: 0, foreseeableDividends: 7 };
  const { available } = ownFundsOf(rules, { ownFunds }, book, {
    riskMargin: 20,
    scr: 1,
    mcr: 1,
    deferredTax: -10,
  });
  expect(available).toMatchObject({ total: 88, tier1: 78, tier3: 10 });
});

test("the MCR is net of reinsurance, and SAM's floor is from the insurer's expenses", () => {
  const entity = { otherBusiness: { other: 500, reinsured: { other: 200 } }, operatingExpenses: 1e8 };
  const { volumes, mcr } = minimumRequirement(rulesOf('sam'), entity, { ...book, recoverables: 50 }, 100);
  expect([volumes.other, volumes.linked, mcr]).toEqual([300, 850, 2.5e7]);
});

test('guaranteed business takes the operational charge that its insurer chooses', () => {
  const figures = { book: { ...book, guaranteed: 800 }, losses: { property: 100 }, credit };
  const charge = (guaranteedBusiness) =>
    solvencyRequirement(rulesOf('solvency2'), { guaranteedBusiness }, figures).operational.total;
  expect([charge('linked'), charge('other')]).toEqual([10, expect.closeTo(13.6, 12)]);
});

test.each([
  ['solvency2', 0.06, () => 1],
  ['solvency2-2027', 0.0475, (t) => Math.max(0.96 ** t, 0.5)],
  ['solvency-uk', 0.04, (t) => Math.max(0.9 ** t, 0.25)],
])('the risk margin of a level charge under %s', (name, cost, weight) => {
  const years = Array.from({ length: 30 }, (_, t) => ({
    bands: [{ expense: 70 }],
    volumes: book,
    policyCount: 1,
    reinsurers: [],
    discount: 0.97 ** (t + 1),
  }));
  expect(riskMarginOf(rulesOf(name), {}, [], years).riskMargin).toBeCloseTo(
    years.reduce((sum, { discount }, t) => sum + cost * weight(t) * 80 * discount, 0),
    10,
  );
});

describe('overrides', () => {
  test('replace a pair whichever way round it is written, and are reported once used', () => {
    const rules = rulesOf('solvency2', { 'bscr.correlation': { 'life:market': 0 }, 'property.fall': 0.3 });
    expect(basicScr(rules, { property: 3, expense: 4 }).value).toBe(5);
    expect(rules.caveats).toMatchObject([{ key: 'bscr.correlation', status: 'overridden' }]);
  });

  test.each([
    [{ 'property.fal': 0.3 }, 'did you mean "property.fall"?'],
    [{ 'property.fall': 30 }, 'must be a decimal from 0 to 1'],
    [
      {
        'interest.up': [
          [2, 0.5],
          [1, 0.5],
        ],
      },
      'whose first numbers rise',
    ],
    [{ 'life.correlation': { 'lapse:expenses': 0 } }, 'did you mean "expense"?'],
  ])('refuse %j', (overrides, message) => expect(() => rulesOf('solvency2', overrides)).toThrow(message));

  test('cannot hide a negative variance', () => {
    const charges = ['a', 'b', 'c'].map((key) => ({ key, value: 1 }));
    expect(() => aggregate(charges, { 'a:b': -1, 'a:c': -1, 'b:c': -1 })).toThrow('negative variance');
  });
});

test('a par bond is worth par, and a swap is that bond less cash', () => {
  const [curve, baseCurve] = [flatCurve(0.01), flatCurve(Math.log(1.04))];
  const market = (now) => ({ curve: now, baseCurve, spreadLoss: () => 0 });
  const bond = hedgeSchema.parse({ type: 'bond', notional: 100, years: 10, coupon: 0.04 });
  const swap = hedgeSchema.parse({ type: 'swap', side: 'receiver', notional: 100, years: 10, rate: 0.04 });
  expect(hedgeValue(bond, market(baseCurve))).toBeCloseTo(100, 10);
  expect(hedgeValue(swap, market(curve))).toBeCloseTo(hedgeValue(bond, market(curve)) - 100, 10);
});

describe('a regime is data', () => {
  const solvency2 = regimeNamed('solvency2');
  const losses = { 'currency.all.up': 30, 'lapse.up': 5, 'lapse.mass': 40, 'lapse.level': 50 };

  test('a new one takes each method from its structure, and not from its name or family', () => {
    const structure = {
      ...solvency2.structure,
      adjustmentPublisher: 'the PRA',
      currencies: 'together',
      lapse: 'combined',
    };
    const rules = new Rules({ ...solvency2, name: 'made-up', structure });
    const shocks = prescribedShocks(
      rules,
      {},
      {
        indices: [{ class: 'equity', equityType: 'type1', exposed: true }],
        hedges: [],
        currencies: ['USD', 'JPY'],
      },
    );
    expect(shocks.find(({ key }) => key === 'currency.all.up').shock.currencies).toEqual({
      USD: 1.25,
      JPY: 1.25,
    });
    expect(rules.missing).toEqual([
      { path: 'entity.symmetricAdjustment', cause: expect.stringContaining('the PRA') },
    ]);
    // √(40² + (50 × 0.8)²), where Solvency II's own is the worst, 40.
    expect(lifeCharge(rules, losses).value).toBeCloseTo(40 * Math.SQRT2, 10);
    expect(lifeCharge(new Rules(solvency2), losses).value).toBe(40);
  });

  test('one that was stored with no structure has that of its name', () => {
    const stored = new Rules({ ...regimeNamed('sam'), structure: undefined });
    expect(lifeCharge(stored, losses).value).toBeCloseTo(40 * Math.SQRT2, 10);
  });

  test('the stored lines give the tree back', () => {
    const scr = scrOf(new Rules(solvency2), { addOn: 3 }, { ...losses, mortality: 9 });
    const shape = ({ value, parts = [] }) => [value, parts.map(shape)];
    const tree = branchesOf(treeOf(scr));
    expect(shape(tree)).toEqual(shape(scr));
    expect(tree.parts[0].diversification.value).toBeLessThan(0);
  });
});
