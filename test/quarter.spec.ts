import { createHash } from 'node:crypto';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { ROOT, highwater, highwaterJson, scratchFolder } from './support/processes.js';
import { openHome } from './support/servers.js';
import { openWorkbook } from './support/workbook.js';

const HOSTILE = ['=1+1', '<img src=x onerror=alert(1)>'];
const env = { HIGHWATER_HOME: scratchFolder() };

/** Both quarters of an example, on few scenarios, with two large policies whose ids are not what they seem. */
async function closeExample(name) {
  const folder = scratchFolder();
  cpSync(join(ROOT, 'examples', name), folder, { recursive: true });
  const edit = (file, change) =>
    writeFileSync(join(folder, file), change(readFileSync(join(folder, file), 'utf8')));
  for (const quarter of ['2026q3', '2026q4'])
    edit(`${quarter}.yaml`, (text) =>
      text
        .replace(/count: \d+/, 'count: 32')
        .concat('riskMargin: { sample: 64 }\n')
        .replace(/^(?:controls|attribution|cashFlows):.*\n/gm, '')
        .replace('balanceSheet: true, ', ''),
    );
  edit('book-2026q4.csv', (text) => {
    const header = text.split('\n')[0].split(',');
    const cells = {
      sex: 'F',
      age: 50,
      term_months: 24,
      fund_growth: 1e6,
      product: name === 'europe' ? 'Savings plan' : 'Endowment',
      guaranteed_on: 'maturity',
      guarantee_base: 9e7,
    };
    const rows = HOSTILE.map((id) =>
      header.map((column) => ({ ...cells, policy_id: id })[column] ?? '').join(),
    );
    return `${text}${rows.join('\n')}\n`;
  });
  const out = join(folder, 'pack');
  const result = await highwaterJson(['run', join(folder, '2026q4.yaml'), '--out', out, '--workers', 1], env);
  const { strings, sheets, cellAt } = openWorkbook(join(out, 'report.xlsx'));
  return { folder, result, strings, sheets, cellAt, html: readFileSync(join(out, 'report.html'), 'utf8') };
}

let europe, southAfrica;

beforeAll(async () => {
  await openHome(env.HIGHWATER_HOME);
  europe = await closeExample('europe');
  southAfrica = await closeExample('south-africa');
});

test('each example explains its change since the quarter before', () => {
  for (const { result } of [europe, southAfrica]) {
    const { previous, steps, change } = result.analysisOfChange;
    expect(previous.valuationDate).toBe('2026-09-30');
    expect(steps.reduce((sum, step) => sum + step.bestEstimate, 0)).toBeCloseTo(change.bestEstimate, 4);
    // Only the two rows that were added are flagged, and accounts that are rounded to the cent leave little.
    expect(
      result.data.checks.flatMap(({ examples }) => examples).filter((id) => !HOSTILE.includes(id)),
    ).toEqual([]);
    expect(steps.filter((step) => Math.abs(step.bestEstimate) > 100).map(({ step }) => step)).toEqual([
      'time',
      'markets',
      'elections',
      'movements',
      'assumptions',
      'exits',
      'newBusiness',
    ]);
  }
});

test('the templates hold the figures at their codes', () => {
  const { cellAt, result } = europe;
  const { capital, totals } = result;
  expect([
    cellAt('S.12.01', 'R0030', 'C0050'),
    cellAt('S.12.01', 'R0100', 'C0030'),
    cellAt('S.23.01', 'R0620', 'C0010'),
    cellAt('S.25.01', 'R0100', 'C0040'),
    cellAt('S.25.01', 'R0220', 'C0100'),
    cellAt('S.26.01', 'R0210', 'C0080'),
    cellAt('S.26.03', 'R0400', 'C0060'),
    cellAt('S.28.01', 'R0400', 'C0070'),
    cellAt('S.29.03', 'R0120', 'C0010'),
  ]).toEqual([
    totals.bestEstimate,
    capital.riskMargin,
    capital.ownFunds.scrRatio,
    capital.bscr,
    capital.scr,
    capital.market.equity,
    capital.life.lapse,
    capital.mcr,
    totals.bestEstimate,
  ]);
  const at = (column) => cellAt('S.26.01', 'R0210', column);
  expect(at('C0020') - at('C0030') - (at('C0040') - at('C0070'))).toBeCloseTo(at('C0080'), 4);
});

test('both reports carry the run’s id and hashes, and every parameter that is not confirmed', () => {
  const { folder, result } = europe;
  const hashOf = (file) =>
    createHash('sha256')
      .update(readFileSync(join(folder, file)))
      .digest('hex');
  const facts = [result.runId, result.resultHash, hashOf('book-2026q4.csv'), hashOf('swaps-2026q4.csv')];
  const { parameters } = southAfrica.result.capital;
  expect(new Set(parameters.map(({ status }) => status))).toEqual(new Set(['unconfirmed', 'supplied']));
  for (const [{ html, strings }, texts] of [
    [europe, facts],
    [southAfrica, parameters.map(({ key }) => key)],
  ])
    for (const text of texts)
      expect([text, html.includes(text), strings.join().includes(text)]).toEqual([text, true, true]);
});

test('a policy id stays text, and the page needs nothing else', () => {
  const { html, strings, sheets } = europe;
  expect(strings).toEqual(expect.arrayContaining(HOSTILE));
  expect(Object.values(sheets).join()).not.toMatch(/<f[ >]/);
  expect(html).toContain('&#60;img src=x onerror=alert(1)&#62;');
  expect(html).not.toMatch(/<(img|script|link)|url\(|NaN|undefined/);
});

test('a quarter replays to the same bits', async () => {
  expect(await highwaterJson(['replay', southAfrica.result.runId], env)).toMatchObject({ identical: true });
});

test('a regime can be inspected', async () => {
  const { parameters } = await highwaterJson(['regimes', 'sam'], env);
  expect(parameters['equity.volatility']).toMatchObject({ value: null, status: 'missing' });
  expect(await highwater(['regimes', 'solvency'], env)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('solvency2'),
  });
});
