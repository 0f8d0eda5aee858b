import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Pricer } from './pricer.js';
import { DOMAINS, markets, STRIKES, terms } from './testing/models.js';

const runs = (numRuns) => ({ seed: 20260930, numRuns });
const chain = (type, years, strikes = STRIKES, spot = 100) => ({ type, spot, strikes, years });
const worst = (a, b, unit = () => 1) => Math.max(...a.map((x, i) => Math.abs(x - b[i]) / unit(i)));

/** What the tolerance is a share of. */
const unitOf = (pricer, years) => (i) =>
  Math.sqrt(100 * Math.exp(-pricer.market.dividendYield * years) * STRIKES[i] * pricer.discount(years));

describe.each(Object.entries(DOMAINS))(
  '%s, from a day to 60 years and from 1%% to 1,000%% of spot',
  (_type, models) => {
    const holds = (count, check) =>
      fc.assert(
        fc.property(models, markets, terms, (model, market, years) => {
          check(new Pricer(model, market, { method: 'fourier' }), years, model);
        }),
        runs(count),
      );

    test('keeps parity, the bounds and convexity in the strike', () =>
      holds(40, (pricer, years) => {
        const [puts, calls] = [pricer.prices(chain('put', years)), pricer.greeks(chain('call', years))];
        const [share, discount] = [
          100 * Math.exp(-pricer.market.dividendYield * years),
          pricer.discount(years),
        ];
        const forwards = calls.price.map((call, i) => call - puts[i]);
        expect(
          worst(
            forwards,
            STRIKES.map((strike) => share - strike * discount),
            unitOf(pricer, years),
          ),
        ).toBeLessThan(2e-11);
        expect(
          puts.every(
            (put, i) => put >= Math.max(0, STRIKES[i] * discount - share) && put <= STRIKES[i] * discount,
          ),
        ).toBe(true);
        const slopes = [
          0,
          ...STRIKES.slice(1).map((strike, i) => (puts[i + 1] - puts[i]) / (strike - STRIKES[i])),
          discount,
        ];
        expect(Math.min(...slopes.slice(1).map((slope, i) => slope - slopes[i]))).toBeGreaterThan(-5e-9);
      }));

    test('meets its tolerance, for one strike or many', () =>
      holds(15, (pricer, years, model) => {
        const exact = new Pricer(model, pricer.market, { method: 'fourier', tolerance: 1e-13 }).prices(
          chain('put', years),
        );
        const rough = new Pricer(model, pricer.market, { method: 'fourier', tolerance: 1e-7 }).prices(
          chain('put', years),
        );
        const singly = STRIKES.map((strike) => pricer.prices(chain('put', years, [strike]))[0]);
        expect(worst(singly, exact, unitOf(pricer, years))).toBeLessThan(1e-11);
        expect(worst(rough, exact, unitOf(pricer, years))).toBeLessThan(1e-7);
      }));
  },
);

test.each(['black-scholes', 'merton', 'two-point-jump', 'single-jump', 'variance-gamma', 'regime-switching'])(
  'Fourier agrees with the second method for %s',
  (type) =>
    fc.assert(
      fc.property(DOMAINS[type], markets, terms, (model, market, years) => {
        const [pricer, second] = ['fourier', 'formula'].map(
          (method) => new Pricer(model, market, { method }),
        );
        const [ours, theirs] = [pricer, second].map((each) => each.greeks(chain('put', years)));
        expect(theirs.method).not.toBe('fourier');
        expect(worst(ours.price, theirs.price, unitOf(pricer, years))).toBeLessThan(2e-11);
        expect(worst(ours.delta, theirs.delta)).toBeLessThan(1e-8);
        expect(worst(ours.gamma, theirs.gamma, (i) => 1 + theirs.gamma[i])).toBeLessThan(1e-8);
        if (type !== 'variance-gamma') expect(worst(ours.hedgeRatio, theirs.hedgeRatio)).toBeLessThan(1e-8);
      }),
      runs(25),
    ),
);
