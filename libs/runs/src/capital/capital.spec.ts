import { describe, expect, test } from '@jest/globals';
import { normalCdf } from '#numerics';
import { blackScholes, policy, resolveInMemory, runInMemory, specOf } from '../testing/memory.js';

const specFor = (changes) =>
  specOf({ kind: 'capital', regime: 'solvency2', entity: { symmetricAdjustment: 0.02 }, ...changes });
const run = (changes, rows) => runInMemory(specFor(changes), { 'book.csv': rows });

describe('one policy with death and maturity guarantees, against closed forms', () => {
  const [count, months, fee, sigma, rate, force] = [1000, 60, 0.025, 0.2, 0.03, 0.02];
  const q = -Math.expm1(-force);
  const row = policy({
    count,
    termMonths: months,
    baseFee: 0.015,
    riderFee: 0.01,
    deathBase: 130,
    livingType: 'maturity',
    livingBase: 90,
  });

  /** The best estimate less the account: a strip of Black-Scholes puts, and annuities. */
  function outgo({
    account = 100,
    spot = (_t) => Math.expm1(rate),
    deaths = (_j) => q,
    lapse = 0.08,
    cost = 1,
    inflation = 0.02,
  } = {}) {
    const discount = (t) => (1 + spot(t)) ** -t;
    const put = (strike, t) => {
      const [asset, bond, sd] = [account * Math.exp(-fee * t), strike * discount(t), sigma * Math.sqrt(t)];
      const d = Math.log(asset / bond) / sd + sd / 2;
      return bond * normalCdf(sd - d) - asset * normalCdf(-d);
    };
    let [alive, total] = [count, 0];
    for (let j = 1; j <= months; j++) {
      const [t, dying] = [j / 12, 1 - (1 - deaths(j)) ** (1 / 12)];
      total += alive * (cost / 12) * (1 + inflation) ** (t - 1 / 12) * discount(t);
      total -= alive * account * (Math.exp(-fee * (t - 1 / 12)) - Math.exp(-fee * t));
      total += alive * dying * put(130, t);
      alive *= 1 - dying;
      if (j < months) alive *= (1 - lapse) ** (1 / 12);
    }
    return total + alive * put(90, months / 12);
  }

  test('matches module by module', async () => {
    const { figures } = await run(
      {
        assumptions: {
          mortality: { makeham: { a: force, b: 0, c: 1 } },
          lapse: { rate: 0.08 },
          expenses: { perPolicy: 1, inflation: 0.02 },
        },
        scenarios: { count: 4096, sampling: 'sobol' },
        entity: { symmetricAdjustment: 0.02, expenses: 1200 },
        parameters: { 'mcr.absoluteFloor': 0 },
      },
      [row],
    );
    const { capital } = figures;
    const between = (factors) => (t) => {
      const year = Math.min(4, Math.max(1, Math.floor(t)));
      return factors[year - 1] + (factors[year] - factors[year - 1]) * Math.max(0, t - year);
    };
    const [up, down] = [between([0.7, 0.7, 0.64, 0.59, 0.55]), between([0.75, 0.65, 0.56, 0.5, 0.46])];
    const loss = (changes) => outgo(changes) - outgo();
    const exact = {
      'interest.up': loss({ spot: (t) => Math.expm1(rate) * (1 + up(t)) }),
      'interest.down': loss({ spot: (t) => Math.expm1(rate) * (1 - down(t)) }),
      'equity.type1': loss({ account: 59 }),
      mortality: loss({ deaths: () => 1.15 * q }),
      longevity: Math.max(0, loss({ deaths: () => 0.8 * q })),
      'lapse.up': Math.max(0, loss({ lapse: 0.12 })),
      'lapse.down': Math.max(0, loss({ lapse: 0.04 })),
      'lapse.mass': Math.max(0, -0.4 * outgo()),
      expense: loss({ cost: 1.1, inflation: 0.03 }),
      catastrophe: loss({ deaths: (j) => q + (j <= 12 ? 0.0015 : 0) }),
    };
    expect(capital.shocks.map(({ key }) => key)).toEqual(Object.keys(exact));
    for (const { key, loss, standardError } of capital.shocks) {
      expect([key, Math.abs(loss - exact[key]) <= 4 * standardError + 1e-6]).toEqual([key, true]);
      expect(standardError).toBeLessThanOrEqual(0.01 * Math.abs(exact[key]));
    }

    const [interest, equity] = [exact['interest.down'], exact['equity.type1']];
    const market = Math.sqrt(interest ** 2 + equity ** 2 + interest * equity);
    const { mortality, longevity, expense, catastrophe } = exact;
    const lapse = Math.max(exact['lapse.up'], exact['lapse.down'], exact['lapse.mass']);
    const life = Math.sqrt(
      mortality ** 2 +
        longevity ** 2 +
        lapse ** 2 +
        expense ** 2 +
        catastrophe ** 2 +
        expense * lapse +
        0.5 *
          (mortality * (expense + catastrophe - longevity) +
            longevity * (expense + lapse) +
            catastrophe * (expense + lapse)),
    );
    const bscr = Math.sqrt(market ** 2 + life ** 2 + 0.5 * market * life);
    const pairs = [
      [capital.market.total, market],
      [capital.life.total, life],
      [capital.life.lapse, lapse],
      [capital.bscr, bscr],
      [capital.scr, bscr + 300],
      [capital.mcr, 0.25 * (bscr + 300)],
      [capital.minimum.linear, 0.007 * (100 * count + outgo()) + 0.0007 * (30 * count - outgo())],
    ];
    for (const [found, expected] of pairs) expect(found / expected).toBeCloseTo(1, 2);
    expect(Math.abs(capital.scr - bscr - 300)).toBeLessThan(4 * capital.scrStandardError);
    expect(capital.ownFunds.total).toBeCloseTo(100 * count - capital.technicalProvisions, 6);
    expect(capital.runOff[0].scr).toBeCloseTo(capital.life.total + 300, 8);
  });
});

describe('a book whose policies gain and lose under the same shock', () => {
  const kinds = [
    { livingType: 'maturity', livingBase: 160, labels: { product: 'rich' } },
    { baseFee: 0.02, deathBase: 100, labels: { product: 'poor' } },
    { baseFee: 0.01, labels: { product: 'rich' } },
  ];
  const rows = Array.from({ length: 300 }, (_, i) =>
    policy({ id: `P${i}`, termMonths: 24 + (i % 13), ...kinds[i % 3] }),
  );
  const common = {
    assumptions: {
      mortality: { makeham: { a: 0.01, b: 0, c: 1 } },
      lapse: { rate: 0.1 },
      expenses: { perPolicy: 0.1 },
    },
    scenarios: { count: 128 },
  };
  const sam = {
    regime: 'sam',
    exposures: { equity: { equityType: 'south-african' } },
    parameters: {
      'equity.volatility': 0.3,
      'operational.linkedAssets': [[0, 0.001]],
      'mcr.linked': 0.01,
      'mcr.capitalAtRisk': 0.001,
    },
  };
  const lossOf = ({ figures }, key) => figures.capital.shocks.find((shock) => shock.key === key).loss;
  const total = (values) => values.reduce((a, b) => a + b, 0);

  test('Solvency II counts the policies that are hurt, whatever the shards', async () => {
    const whole = await run({ ...common, shards: { policies: 512, scenarios: 128 } }, rows);
    const cut = await run({ ...common, shards: { policies: 256, scenarios: 64 } }, rows);
    expect([cut.figures, cut.policies]).toEqual([whole.figures, whole.policies]);
    for (const key of ['mortality', 'longevity', 'lapse.up', 'lapse.down', 'lapse.mass']) {
      const losses = whole.policies.map((each) => each[`scr.${key}`]);
      expect(Math.min(...losses)).toBeLessThan(0);
      expect(lossOf(whole, key)).toBeCloseTo(total(losses.filter((loss) => loss > 0)), 8);
    }
    expect(whole.figures.capital.parameters.map(({ key }) => key)).toEqual(['mcr.absoluteFloor']);
  });

  test('SAM nets within a product type, and shocks volatility', async () => {
    const result = await run({ ...common, ...sam, stresses: [{ name: 'vol', volatility: 0.3 }] }, rows);
    const byProduct = (key) =>
      ['rich', 'poor'].map((product) =>
        total(
          result.policies
            .filter((_, i) => rows[i].labels.product === product)
            .map((each) => each[`scr.${key}`]),
        ),
      );
    const [up, down, mass] = ['lapse.up', 'lapse.down', 'lapse.mass'].map(byProduct);
    expect([down[0] > 0, up[1] > 0, mass[0] < 0]).toEqual([true, true, true]);
    expect(lossOf(result, 'lapse.level')).toBeCloseTo(down[0] + up[1], 8);
    expect(lossOf(result, 'lapse.mass')).toBeCloseTo(mass[1], 8);
    const [price, volatility] = [lossOf(result, 'equity.south-african'), result.figures.stresses[0].loss];
    expect(result.figures.capital.market.equity).toBeCloseTo(
      Math.sqrt(price ** 2 + volatility ** 2 + price * volatility),
      8,
    );
  });

  test('hedge effectiveness compares the SCR with that of a run without the hedges', async () => {
    const hedges = [{ type: 'future', index: 'equity', notional: -8000, years: 0.25, rolled: true }];
    const [bare, hedged] = [await run(common, rows), await run({ ...common, hedges }, rows)];
    expect(lossOf(bare, 'equity.type1') - lossOf(hedged, 'equity.type1')).toBeCloseTo(0.41 * 8000, 8);
    const { scr, hedging } = hedged.figures.capital;
    expect(hedging.effectiveness).toBeCloseTo(1 - scr / bare.figures.capital.scr, 12);
  });
});

describe('what is missing is named all at once', () => {
  const faultsOf = (changes) =>
    resolveInMemory(specFor(changes), {
      'book.csv': [policy({ holdings: ['equity', 'bonds'].map((fund) => ({ fund, value: 50 })) })],
    }).then(
      () => [],
      ({ faults }) => faults.map(({ path }) => path).sort(),
    );
  const market = { indices: { equity: blackScholes(0.2), bonds: { ...blackScholes(0.05), class: 'bond' } } };

  test('under Solvency II', async () => {
    expect(await faultsOf({ market, entity: { currency: 'SEK' } })).toEqual([
      'entity.symmetricAdjustment',
      'exposures.bonds.creditQuality',
      'exposures.bonds.duration',
      'parameters.mcr.absoluteFloor',
    ]);
  });

  test('under SAM', async () => {
    const exposures = { equity: { equityType: 'global' }, bonds: { duration: 5, creditQuality: 2 } };
    const rates = { type: 'hull-white', meanReversion: 0.1, sigma: 0.01 };
    expect(await faultsOf({ regime: 'sam', market: { ...market, rates }, exposures, entity: {} })).toEqual([
      'entity.symmetricAdjustment.global',
      'parameters.equity.volatility',
      'parameters.interest.volatility',
      'parameters.mcr.capitalAtRisk',
      'parameters.mcr.linked',
      'parameters.operational.linkedAssets',
    ]);
  });
});
