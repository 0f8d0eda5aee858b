import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { strFromU8, unzipSync } from 'fflate';
import { fileSource, parseDocument, readHistory } from '#formats';
import { parseSpec } from '#runs';
import { hedge, put } from '../libs/runs/src/testing/hedging.js';
import { highwater, highwaterJson, ROOT, scratchFolder } from './support/processes.js';
import { describeWithPublicData, publicFile } from './support/public-data.js';

const EXAMPLES = join(ROOT, 'examples/hedging');

describe("the command, on Coleman's contract", () => {
  const folder = scratchFolder();
  let result;

  beforeAll(async () => {
    const spec = {
      kind: 'hedging',
      valuationDate: '2026-09-30',
      portfolio: join(EXAMPLES, 'ratchet.csv'),
      market: {
        curve: { flatRate: 0.05 },
        indices: { equity: { model: { type: 'black-scholes', sigma: 0.2 }, expectedReturn: 0.1 } },
      },
      assumptions: { mortality: 'none' },
      scenarios: { count: 2000 },
      shards: { scenarios: 700 },
      hedging: {
        loss: 'at-maturity',
        ledger: 1003,
        backtest: { file: join(ROOT, 'examples/calibration/prices.csv'), everyMonths: 24 },
        strategies: [
          { name: '=rm', type: 'local-risk-minimisation', rebalancesPerYear: 12 },
          { name: 'delta', type: 'delta', rebalancesPerYear: 1 },
        ],
      },
    };
    writeFileSync(join(folder, 'spec.json'), JSON.stringify(spec));
    result = await highwaterJson(['run', join(folder, 'spec.json'), '--out', folder, '--workers', '2'], {
      HIGHWATER_HOME: join(folder, 'home'),
    });
  });

  test('gives the recomputed costs and risk', () => {
    const [minimising, delta] = result.strategies;
    expect([minimising.initialCost, delta.initialCost]).toEqual([
      expect.closeTo(19.83, 2),
      expect.closeTo(20, 2),
    ]);
    const [low, high] = minimising.confidence.sd;
    expect(Math.abs(minimising.sd - 8.02)).toBeLessThan(high - low);
  });

  test("writes each path's losses, with the strategies' names as text", () => {
    const [header, ...rows] = readFileSync(join(folder, 'scenarios.csv'), 'utf8').trim().split(/\r?\n/);
    expect(header).toMatch(/^scenario,"?'=rm"?,delta$/);
    expect(rows).toHaveLength(2000);
    expect(Number(rows[1002].split(',')[2])).toBeCloseTo(-result.strategies[1].ledger.at(-1).cash, 8);
  });

  test('prints the comparison and the back-test', async () => {
    const { stdout } = await highwater(['runs', 'show', 'latest'], { HIGHWATER_HOME: join(folder, 'home') });
    expect(stdout).toMatch(
      /^Loss at maturity on 2,000 paths.* =rm +delta\nInitial cost +19\.83 +20\.00.*CTE 99\.5%/ms,
    );
    expect(stdout).toMatch(
      /^Loss from +=rm +delta\nMean.*\nMaximum.*\n(\d{4}-\d\d-\d\d( +-?\d+\.\d\d){2}\n){10,}/m,
    );
  });

  test('writes a page, and a workbook with the ledgers', () => {
    const page = readFileSync(join(folder, 'report.html'), 'utf8');
    expect(page).toMatch(/<h1>Hedging study at 30 September 2026<.*>19\.83<.*Loss under delta/s);
    expect(page).not.toMatch(/NaN|undefined/);
    const workbook = Object.values(unzipSync(readFileSync(join(folder, 'report.xlsx'))))
      .map((part) => strFromU8(part))
      .join();
    expect(workbook).toContain('Ledger on path 1003');
    expect(workbook).toContain(`<v>${result.strategies[1].ledger.at(-1).cash}</v>`);
    expect(workbook).not.toMatch(/<f[ >]/);
  });
});

test.each(readdirSync(EXAMPLES).filter((name) => name.endsWith('.yaml')))(
  'the example %s is valid, and says that it is synthetic',
  (name) => {
    const bytes = readFileSync(join(EXAMPLES, name));
    const { kind, spec } = parseSpec(parseDocument(name, bytes));
    for (const input of kind.inputs(spec).filter(({ shipped }) => !shipped))
      expect(readFileSync(join(EXAMPLES, input.name)).length).toBeGreaterThan(0);
    expect(String(bytes)).toMatch(/^#.*synthetic/);
  },
);

describeWithPublicData('on the S&P 500', () => {
  test('the unhedged loss is the payoff read from the file, and a hedge halves the worst loss', async () => {
    const file = publicFile('index-history/S&P 500 Historical Data.csv');
    const { none, delta } = await hedge(
      [put({ termMonths: 120, livingRule: 'ratchet' })],
      { none: { type: 'none' }, delta: { type: 'delta' } },
      { hedging: { loss: 'at-maturity', backtest: { file: 'index.csv' } } },
      { 'index.csv': (await readHistory(fileSource(file), {})).content },
    );
    const newestFirst = readFileSync(file, 'utf8').trim().split('\n').slice(1);
    const prices = newestFirst.reverse().map((line) => Number(line.split('","')[1].replace(',', '')));
    const anniversaries = prices.filter((_, month) => month <= 120 && month % 12 === 0);
    expect(none.backtest.losses[0]).toBeCloseTo(
      (100 * (Math.max(...anniversaries) - prices[120])) / prices[0],
      8,
    );
    expect(delta.backtest.max).toBeLessThan(none.backtest.max / 2);
  });
});
