import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { fileSource, readHistory, readQuotes } from '#formats';
import { coverage, COVERAGE_CASES } from '../bench/coverage-study.js';
import { runInMemory, specOf } from '../libs/runs/src/testing/memory.js';
import { highwater, highwaterJson, ROOT, scratchFolder } from './support/processes.js';
import { describeWithPublicData, publicFile } from './support/public-data.js';
import { openHome } from './support/servers.js';

const example = (name) => join(ROOT, 'examples/calibration', name);

describe('the command', () => {
  test('goes from a price file to a valuation, whose trail leads back to the prices', async () => {
    const env = { HIGHWATER_HOME: scratchFolder() };
    const result = await highwaterJson(['run', example('valuation.yaml')], env);
    await openHome(env.HIGHWATER_HOME);
    expect(result.totals.claims).toBeGreaterThan(0);
    expect(result.warnings.join()).toMatch(/the fit "regime-switching" .* by the Esscher transform/);

    const { sources } = await highwaterJson(['runs', 'show', result.runId], env);
    const source = sources.find(({ path }) => path === 'market.indices.equity.model.calibration');
    const out = scratchFolder();
    const { stdout } = await highwater(['runs', 'show', source.runId, '--out', out], env);
    expect(stdout).toContain(
      createHash('sha256')
        .update(readFileSync(example('prices.csv')))
        .digest('hex'),
    );
    expect(stdout).toMatch(/regime-switching +[\d.]+ .* yes/);
    const { fits } = JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'));
    const page = readFileSync(join(out, 'report.html'), 'utf8');
    for (const { name, rank, logLikelihood } of fits) {
      expect(page).toContain(`Fit ${rank}: ${name}`);
      expect(page).toContain(`>${logLikelihood.toFixed(2)}<`);
    }
    expect(page).not.toMatch(/NaN|undefined/);
  });

  test('refuses a specification that is missing, of the wrong kind or waits for itself', async () => {
    const file = join(scratchFolder(), 'spec.json');
    const names = ['absent.yaml', join(ROOT, 'examples/valuation/valuation.yaml'), 'spec.json'];
    const indices = Object.fromEntries(
      names.map((calibration, i) => [`index${i}`, { model: { calibration } }]),
    );
    writeFileSync(file, JSON.stringify(specOf({ market: { indices } })));
    const { status, stderr } = await highwater(['run', file], { HIGHWATER_HOME: scratchFolder() });
    expect(status).toBe(2);
    expect(stderr).toMatch(
      /index0.*no such file[^]*index1.*is a valuation, not a calibration[^]*index2.*before itself/,
    );
  });
});

describe('intervals hold the true parameters at about the stated rate', () => {
  // At 80%, intervals that are too wide show as well as those that are too narrow.
  test.each(['history, black-scholes', 'quotes, black-scholes'])('%s', (name) => {
    const shares = coverage(
      COVERAGE_CASES.find((study) => study.name === name),
      100,
      0.8,
    );
    for (const share of Object.values(shares)) expect(Math.abs(share - 0.8)).toBeLessThan(3 * 0.04);
  });

  test.each(COVERAGE_CASES)('in one sample of $name, at 99.99%', (study) => {
    expect(Object.entries(coverage(study, 1, 0.9999)).filter(([, share]) => share < 1)).toEqual([]);
  });
});

describeWithPublicData('public data', () => {
  const run = async (reader, name, spec) => {
    const { content } = await reader(fileSource(publicFile(name)));
    return (await runInMemory({ kind: 'calibration', ...spec }, { file: content })).figures;
  };
  const history = (name, spec) => run(readHistory, `index-history/${name}`, { history: 'file', ...spec });
  const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

  // From separate calculations, in monthly units. That of the regimes is by statsmodels.
  test('the monthly S&P 500 reaches the reference likelihoods', async () => {
    const models = [
      'black-scholes',
      'variance-gamma',
      'regime-switching',
      { type: 'regime-switching', method: 'baum-welch' },
    ];
    const { fits } = await history('S&P 500 Historical Data.csv', { models });
    expect(fits.map((fit) => fit.logLikelihood)).toEqual(near([517.947, 530.986, 547.589, 547.589], 2));
    const { drift, model } = fits[1];
    expect([drift / 12, model.theta / 12, model.sigma / Math.sqrt(12)]).toEqual(
      near([0.02167, -0.0169, 0.04273], 4),
    );
    for (const { regimes, model } of fits.slice(2)) {
      expect(regimes.transition.map(([toFirst]) => toFirst)).toEqual(near([0.9388, 0.0552], 3));
      expect(model.sigma.map((sigma) => sigma / Math.sqrt(12))).toEqual(near([0.02362, 0.05638], 4));
    }
  });

  test("Shiller's dividends of 0 are not used as values, and the others add their yield", async () => {
    const withOptions = (options) =>
      history('shiller-data.csv', { history: { file: 'file', ...options }, models: ['black-scholes'] });
    await expect(withOptions({ dividends: true })).rejects.toThrow(
      'column Dividend: the dividend for 2023-07-01 is missing',
    );
    const [total, price] = [
      await withOptions({ dividends: true, to: '2023-06-01' }),
      await withOptions({ to: '2023-06-01' }),
    ];
    expect(total.fits[0].drift - price.fits[0].drift).toBeCloseTo(0.043, 2);
  });

  test('every model fits the daily JSE Top 40, and sees March 2020', async () => {
    const { fits, ranking, sample } = await history('South Africa Top 40 Historical Data.csv', {
      frequency: 'daily',
    });
    expect(fits.filter(({ notes }) => notes.length > 0)).toEqual([]);
    expect([ranking[0], ranking[5]]).toEqual(['regime-switching', 'black-scholes']);
    expect(fits[5].regimes.smoothed[sample.dates.indexOf('2020-03-19')]).toBeGreaterThan(0.99);
  });

  test.each([
    [
      'quotedata.dat',
      6972,
      { date: '2019-05-13', spot: 2881.4 },
      { expiry: '2021-12-17', strike: 2900, bid: 303.7, ask: 314.4 },
    ],
    [
      'spx_quotedata.csv',
      9835,
      { date: '2022-06-11', spot: 3900.8601 },
      { expiry: '2026-12-18', strike: 4000, bid: 498.4, ask: 582.8 },
    ],
  ])(
    '%s is read, each quote is accounted for, and Heston fits within a point',
    async (name, rows, title, put) => {
      const { content: file } = await readQuotes(fileSource(publicFile(`option-quotes/${name}`)));
      expect([file.date, file.spot]).toEqual([title.date, title.spot]);
      expect(
        file.quotes.find(
          ({ type, expiry, strike }) => type === 'put' && expiry === put.expiry && strike === put.strike,
        ),
      ).toMatchObject(put);
      const { figures } = await runInMemory(
        { kind: 'calibration', quotes: 'file', models: ['heston'] },
        { file },
      );
      expect(figures.surface.dropped.reduce((sum, { count }) => sum + count, figures.data.observations)).toBe(
        2 * rows,
      );
      expect(figures.fits[0].converged).toBe(true);
      expect(figures.fits[0].rmse).toBeLessThan(1);
    },
  );
});
