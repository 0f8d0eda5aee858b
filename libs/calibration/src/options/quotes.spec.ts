import { expect, test } from '@jest/globals';
import { calibrate, marketSwaptions, optionCalibrator, screenQuotes, swaptionCalibrator } from '#calibration';
import { flatCurve, hullWhiteSwaption } from '#market';
import { normalCdf } from '#numerics';
import { blackScholes, priceOptions } from '#pricing';

const MARKET = { rate: 0.04, dividendYield: 0.015 };
const HESTON = { type: 'heston', v0: 0.04, kappa: 1.5, theta: 0.05, xi: 0.5, rho: -0.6 };
const SCREENING = { minYears: 0.05, minDelta: 0.01, maxSpread: 0.05, maxExpiries: 10, maxStrikes: 50 };
const STRIKES = [80, 85, 90, 95, 100, 105, 110, 115, 120];

const chain = () =>
  [0.5, 1, 3]
    .flatMap((years) =>
      ['put', 'call'].flatMap((type) =>
        Array.from(
          priceOptions(HESTON, MARKET, { type, spot: 100, strikes: STRIKES, years }),
          (price, i) => ({ type, years, strike: STRIKES[i], bid: price - 0.02, ask: price + 0.02 }),
        ),
      ),
    )
    .map((quote, row) => ({ ...quote, row }));

test("parity gives the forwards and discount factors, and the fit gives back Heston's parameters", () => {
  const { smiles, dropped } = screenQuotes(chain(), SCREENING);
  expect(dropped).toMatchObject([{ reason: 'in-the-money', count: 27 }]);
  for (const { years, forward, discount } of smiles) {
    expect(forward).toBeCloseTo(100 * Math.exp(0.025 * years), 7);
    expect(discount).toBeCloseTo(Math.exp(-0.04 * years), 9);
  }
  const fit = calibrate(optionCalibrator('heston', smiles));
  expect(fit.converged).toBe(true);
  for (const { name, value } of fit.parameters) expect(value).toBeCloseTo(HESTON[name], 4);
});

test('errors are model less market, in volatility points', () => {
  const { smiles } = screenQuotes(chain(), SCREENING);
  const { errors } = calibrate(optionCalibrator('black-scholes', smiles, { sigma: 0.25 }));
  smiles
    .flatMap(({ volatilities }) => volatilities)
    .forEach((quoted, i) => expect(errors[i]).toBeCloseTo(25 - 100 * quoted, 7));
});

const shift = (by) => (quote) => ({ bid: quote.bid + by, ask: quote.ask + by });

test.each([
  ['no-bid', ['put'], () => ({ bid: 0 })],
  ['crossed', ['put'], ({ bid, ask }) => ({ bid: ask, ask: bid })],
  ['stale-parity', ['put'], shift(0.5)],
  ['stale-untraded', ['put'], () => ({ activity: 0 })],
  ['wide-spread', ['put'], ({ bid, ask }) => ({ bid: bid - 1.5, ask: ask + 1.5 })],
  ['arbitrage-strike', ['put', 'call'], shift(0.6)],
  ['arbitrage-strike', ['put', 'call'], shift(-0.9)],
  ['arbitrage-bounds', ['put', 'call'], shift(95)],
])('a quote is dropped as %s, alone, and does not move the forward', (reason, types, spoil) => {
  const hit = ({ years, strike, type }) => years === 1 && strike === 90 && types.includes(type);
  const quotes = chain().map((quote) => (hit(quote) ? { ...quote, ...spoil(quote) } : quote));
  const { smiles, dropped } = screenQuotes(quotes, SCREENING);
  expect(dropped.filter((entry) => entry.reason !== 'in-the-money')).toEqual([
    { reason, count: 1, puts: [quotes.find(hit).row], calls: [] },
  ]);
  expect(smiles[1].forward).toBeCloseTo(100 * Math.exp(0.025), 7);
});

test('an expiry whose total variance falls is dropped, and implied volatilities take the forward of their row', () => {
  const quotes = [
    [1, 0.3],
    [1.5, 0.15],
    [2, 0.25],
  ].flatMap(([years, volatility]) =>
    STRIKES.map((strike) => ({ row: 1, type: 'put', years, strike, volatility, forward: 100 })),
  );
  const { smiles, dropped } = screenQuotes(quotes, SCREENING);
  expect(smiles.map(({ years, forwardFrom }) => [years, forwardFrom])).toEqual([
    [1, 'file'],
    [2, 'file'],
  ]);
  expect(dropped).toMatchObject([{ reason: 'arbitrage-calendar', count: 9 }]);
});

test('prices of one side take their forward from the spot and the rate', () => {
  const quotes = STRIKES.map((strike) => ({
    row: 1,
    type: 'put',
    years: 2,
    strike,
    price: blackScholes(0.2, MARKET, { type: 'put', spot: 100, strike, years: 2 }).price,
  }));
  expect(screenQuotes(quotes, SCREENING).dropped).toMatchObject([{ reason: 'no-forward', count: 9 }]);
  expect(screenQuotes(quotes, { ...SCREENING, ...MARKET, spot: 100 }).smiles[0].volatilities).toEqual(
    STRIKES.map(() => expect.closeTo(0.2, 9)),
  );
});

test('Hull-White comes back from Black volatilities, at and away from the money', () => {
  const [curve, truth] = [flatCurve(0.04), { meanReversion: 0.08, sigma: 0.011 }];
  const quotes = [
    [1, 5],
    [5, 5, 0.03],
    [10, 2, 0.055],
    [2, 10],
  ].map(([expiry, tenor, strike]) => {
    const annuity = Array.from(
      { length: 2 * tenor },
      (_, i) => Math.exp(-0.04 * (expiry + (i + 1) / 2)) / 2,
    ).reduce((a, b) => a + b);
    const rate = 2 * Math.expm1(0.02);
    const fixed = strike ?? rate;
    const price = hullWhiteSwaption(curve, truth, {
      type: 'payer',
      expiry,
      tenor,
      strike: fixed,
      paymentsPerYear: 2,
    });
    let [low, high] = [0.01, 3];
    while (high - low > 1e-13) {
      const deviation = (low + high) / 2;
      const d = Math.log(rate / fixed) / deviation + deviation / 2;
      if (annuity * (rate * normalCdf(d) - fixed * normalCdf(d - deviation)) > price) high = deviation;
      else low = deviation;
    }
    return { row: 1, expiry, tenor, strike, volatility: low / Math.sqrt(expiry) };
  });
  const { model, converged } = calibrate(
    swaptionCalibrator(marketSwaptions({ convention: 'black', quotes }, curve, 2), curve, 2),
  );
  expect(converged).toBe(true);
  expect(model).toEqual({
    type: 'hull-white',
    meanReversion: expect.closeTo(0.08, 6),
    sigma: expect.closeTo(0.011, 7),
  });
  expect(() => marketSwaptions({ convention: 'black', quotes }, flatCurve(-0.01), 2)).toThrow(
    'give normal volatilities',
  );
});
