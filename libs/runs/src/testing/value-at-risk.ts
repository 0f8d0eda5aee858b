// Small value-at-risk runs, and one outer scenario of them valued by itself.
import { estimateMean, normalCdf } from '#numerics';
import { bandsOf, LoadedBand } from '../value-at-risk/bands.js';
import { OuterScenarios, stillPoint } from '../value-at-risk/outer.js';
import { policy, resolveInMemory, specOf } from './memory.js';

export const index = (sigma, expectedReturn = 0.07) => ({
  model: { type: 'black-scholes', sigma },
  expectedReturn,
});

export const riskSpec = ({ market, horizon, proxy, ...changes } = {}) =>
  specOf({
    kind: 'value-at-risk',
    market: { indices: { equity: index(0.2) }, ...market },
    scenarios: { count: 256 },
    horizon: { ...(!horizon?.outer && { count: 2000 }), levels: [0.99], ...horizon },
    proxy: { points: 128, tests: 8, tail: 8, ...proxy },
    ...changes,
  });

export const maturity = (changes) =>
  policy({ termMonths: 24, livingType: 'maturity', livingBase: 100, ...changes });

/** Black's formula, from the forward price and the deviation of its logarithm, undiscounted. */
export function blackPut(forward, strike, deviation) {
  const d = Math.log(forward / strike) / deviation + deviation / 2;
  return strike * normalCdf(deviation - d) - forward * normalCdf(-d);
}

/** `periodOf` takes moves by name, and the number of a path or else a straight line. */
export async function outerOf(changes, book = [maturity()], files = {}) {
  const { basis, catalogue, warnings } = await resolveInMemory(riskSpec(changes), {
    'book.csv': book,
    ...files,
  });
  const outer = new OuterScenarios(basis);
  const band = new LoadedBand(outer.today, bandsOf(basis)[0], catalogue.stored.get('book.csv'));
  const periodOf = (moves, path = null) =>
    outer.periodAt({
      values: stillPoint(basis).values.map((still, k) => moves[basis.factors[k].name] ?? still),
      path,
    });
  const outgoIn = (period, count = 4) => estimateMean(band.outgo(period, 'test', count), 2);
  return { basis, outer, band, periodOf, outgoIn, warnings };
}
