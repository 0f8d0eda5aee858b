// What users stored with each release, opened by today's code.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { ENGINE_VERSION, runSpecSchema } from '#runs';
import { disagreeingFigures } from '../apps/api/src/runs/agreement.js';
import { surfaceOf } from '../scripts/release/surface.js';
import { startApi } from './support/platform.js';
import { ROOT, highwater, highwaterJson } from './support/processes.js';
import { RELEASES } from './support/releases.js';
import { newDatabase, sql } from './support/servers.js';

/** Recorded runs whose figures a correction may move. Every other must agree. */
const CORRECTED = ['dated'];
/** In these, the risk margin has been corrected, and the step of markets, which took in unexplained data. */
const CORRECTED_CAPITAL = ['capital', 'third-quarter', 'fourth-quarter'];

const isCorrected = ({ path }) =>
  /^capital\.(riskMargin|technicalProvisions|ownFunds|runOff)\b|^analysisOfChange\.steps\.1\./.test(path);

/** Every other figure agrees, the SCR among them. A difference names its correction. */
function expectOnlyCorrectedMoved({ disagreements, corrections }) {
  // No more than a hundred are listed.
  expect(disagreements.length).toBeLessThan(100);
  expect(disagreements.filter((each) => !isCorrected(each))).toEqual([]);
  if (disagreements.length > 0) expect(corrections).not.toEqual([]);
}

/** What was one step of markets is now four. Every other step is as it was. */
function asReleased(steps, { analysisOfChange }) {
  const split = steps.filter(({ step }) => ['markets', 'elections', 'movements', 'data'].includes(step));
  const joined = (measure) => [measure, split.reduce((sum, step) => sum + step[measure], 0)];
  // The standard error of a sum cannot be had from those of its parts.
  const { standardError } = analysisOfChange.steps.find(({ step }) => step === 'markets');
  const markets = {
    step: 'markets',
    standardError,
    ...Object.fromEntries(['accountValue', 'guaranteeValue', 'bestEstimate'].map(joined)),
  };
  return steps.map((step) => (step.step === 'markets' ? markets : step));
}

const serve = (databaseUrl) =>
  startApi({ env: { DATABASE_URL: databaseUrl }, databaseUrl }, ['--workers', 1]);

/** Each table's rows. Given the tables of an earlier time, only their columns. */
async function contents(url, earlier?) {
  const tables =
    earlier ??
    (await sql(
      url,
      `SELECT table_name AS name, string_agg(format('%I::text', column_name), ', ') AS columns
       FROM information_schema.columns WHERE table_schema = 'public' AND table_name <> 'migrations' GROUP BY 1`,
    ));
  const read = [];
  for (const { name, columns } of tables)
    read.push({
      name,
      columns,
      rows: await sql(url, `SELECT ${columns} FROM ${name}`),
    });
  return read;
}

const schemaOf = async (url) =>
  sql(
    url,
    `SELECT concat_ws(' ', table_name, column_name, udt_name, is_nullable, column_default) AS line
       FROM information_schema.columns WHERE table_schema = 'public'
     UNION SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
     UNION SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace
     UNION SELECT pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal
     UNION SELECT name FROM migrations ORDER BY 1`,
  );

/** The paths of a result's fields, with every entry of a list alike. */
const fieldsOf = (value, path = '') =>
  typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, item]) =>
        fieldsOf(item, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
      )
    : [path];

test('the records hold the first release’s six kinds of run, and each is still known', () => {
  const kinds = RELEASES.flatMap(({ stored }) => stored['/v1/runs'].items.map(({ kind }) => kind));
  const known = runSpecSchema.options.map(({ shape }) => shape.kind.value);
  expect(new Set(kinds).size).toBeGreaterThanOrEqual(6);
  expect(known).toEqual(expect.arrayContaining(kinds));
});

describe.each(RELEASES)('release $version', (release) => {
  const { runs, stored, computed } = release;
  const resultOf = (name) => stored[`/v1/runs/${runs[name]}/result`];
  let url, api, elsewhere, elsewhereUrl, before, after, shown;

  async function replay(on, runId) {
    const { body } = await on.send('POST', `/v1/runs/${runId}/replay`);
    expect(await on.ended(body.runId)).toMatchObject({ status: 'completed' });
    return on.get(`/v1/runs/${runId}/diff/${body.runId}`);
  }

  beforeAll(async () => {
    [url, elsewhereUrl] = [await release.restore(), await newDatabase()];
    before = await contents(url);
    await highwaterJson(['migrate'], { DATABASE_URL: url });
    after = await contents(url, before);
    [api, elsewhere] = await Promise.all([url, elsewhereUrl].map(serve));
    shown = {};
    for (const path of Object.keys(stored)) shown[path] = await api.get(path);
    // Lists are newest first, and starting today's server may add to them, as the test's own key does.
    for (const path of ['/v1/audit?limit=1000', '/v1/datasets'])
      shown[path].items = shown[path].items.slice(-stored[path].items.length);
  });

  test('migration keeps every stored value, and gives the schema of a new database', async () => {
    for (const [i, { name, rows }] of before.entries()) {
      const kept = new Set(after[i].rows.map((row) => JSON.stringify(row)));
      expect([name, rows.find((row) => !kept.has(JSON.stringify(row)))]).toEqual([name, undefined]);
    }
    expect(await schemaOf(url)).toEqual(await schemaOf(elsewhereUrl));
  });

  test('every run, figure, row, drill-down, approval and audit entry is shown as it was', () => {
    for (const [path, answer] of Object.entries(stored))
      expect({ [path]: shown[path] }).toMatchObject({ [path]: answer });
  });

  test('the trail verifies against the head that was exported then', async () => {
    const verified = await api.get(`/v1/audit/verify?${new URLSearchParams(release.head)}`);
    expect(verified).toMatchObject({ ok: true, checked: { runs: Object.keys(runs).length } });
  });

  test('explain gives the months that it gave', async () => {
    for (const [path, then] of Object.entries(computed)) {
      const now = await api.get(path);
      if (CORRECTED.some((name) => path.includes(runs[name]))) {
        expect(now.stored).toEqual(then.stored);
        continue;
      }
      const months = then.months.map(({ month }) => now.months.find((each) => each.month === month));
      expect([path, ...disagreeingFigures(then, { ...now, months })]).toEqual([path]);
    }
  });

  test('old runs give their reports and their scenarios', async () => {
    for (const name of Object.keys(runs).filter((each) => resultOf(each).totals && resultOf(each).groups)) {
      const run = `/v1/runs/${runs[name]}`;
      expect(await api.get(`${run}/report?format=html`)).toContain(resultOf(name).resultHash);
      expect(await api.get(`${run}/report?format=xlsx`)).toMatch(/^PK/);
    }
    expect(await api.get(`/v1/runs/${runs.valuation}/scenario-set`)).toMatch(/\n64,/);
  });

  test.each(Object.keys(runs))('the %s run replays, with every field that it had', async (name) => {
    const comparison = await replay(api, runs[name]);
    if (resultOf(name).engineVersion === ENGINE_VERSION) expect(comparison.identical).toBe(true);
    else if (CORRECTED.includes(name) && !comparison.agrees) expect(comparison.corrections).not.toEqual([]);
    else if (CORRECTED_CAPITAL.includes(name)) expectOnlyCorrectedMoved(comparison);
    else expect(comparison).toMatchObject({ disagreements: [], agrees: true });
    const fields = new Set(fieldsOf(await api.get(`/v1/runs/${comparison.otherRunId}/result`)));
    const { warnings: _warnings, ...figures } = resultOf(name);
    expect(fieldsOf(figures).filter((field) => !fields.has(field))).toEqual([]);
  });

  test.each(['stress', 'fourth-quarter', 'hedging'])(
    'the %s run agrees when only its last bits move, and not when an input moves by a millionth',
    async (name) => {
      const { spec } = await api.get(`/v1/runs/${runs[name]}`);
      const base = CORRECTED_CAPITAL.includes(name) ? (await api.run(spec)).runId : runs[name];
      async function nudged(by) {
        const changed = structuredClone(spec);
        changed.market.indices.equity.model.sigma *= 1 + by;
        return api.get(`/v1/runs/${base}/diff/${(await api.run(changed)).runId}`);
      }
      expect(await nudged(1e-15)).toMatchObject({ disagreements: [], agrees: true, identical: false });
      expect(await nudged(1e-6)).toMatchObject({ agrees: false });
    },
  );

  test('a new quarter takes an old one as previous', async () => {
    const { spec } = await api.get(`/v1/runs/${runs['fourth-quarter']}`);
    const { runId, sources } = await api.run(spec);
    const [then, now] = [resultOf('fourth-quarter'), await api.get(`/v1/runs/${runId}/result`)];
    const { resultHash, engineVersion, totals } = resultOf('third-quarter');
    expect(sources).toMatchObject([{ runId: runs['third-quarter'], resultHash }]);
    expect(now.analysisOfChange.opening.bestEstimate).toBe(totals.bestEstimate);
    const steps = asReleased(now.analysisOfChange.steps, then);
    const analysisOfChange = { ...now.analysisOfChange, steps };
    expect([
      ...disagreeingFigures({ analysisOfChange: then.analysisOfChange }, { analysisOfChange }),
    ]).toEqual([]);
    expect(now.analysisOfChange.steps.some(({ step }) => step === 'engine')).toBe(
      engineVersion !== ENGINE_VERSION,
    );
  });

  test('a quarter that another engine valued is revalued in a step of its own', async () => {
    const copy = await release.restore();
    await highwaterJson(['migrate'], { DATABASE_URL: copy });
    // As if that engine had put the guarantee 1,000 too low.
    const { guaranteeValue } = resultOf('third-quarter').totals;
    await sql(
      copy,
      `SET session_replication_role = replica; UPDATE runs SET engine_version = '1';
       UPDATE results SET figures = jsonb_set(figures::jsonb, '{totals,guaranteeValue}', '${guaranteeValue - 1000}')::json
       WHERE run_id = '${runs['third-quarter']}'`,
    );
    const other = await serve(copy);
    const { runId } = await other.run((await other.get(`/v1/runs/${runs['fourth-quarter']}`)).spec);
    const { steps } = (await other.get(`/v1/runs/${runId}/result`)).analysisOfChange;
    const [engine] = steps.splice(-2, 1);
    expect(engine).toMatchObject({
      step: 'engine',
      guaranteeValue: expect.closeTo(1000, 5),
      bestEstimate: expect.closeTo(0, 5),
    });
    expect([
      ...disagreeingFigures(
        { steps: resultOf('fourth-quarter').analysisOfChange.steps },
        { steps: asReleased(steps, resultOf('fourth-quarter')) },
      ),
    ]).toEqual([]);
    await other.server.stop();
  });

  test('the bundle verifies, imports with its figures, and replays', async () => {
    expect(await highwater(['audit', 'verify', '--bundle', release.bundle])).toMatchObject({ status: 0 });
    const imported = await elsewhere.send('POST', '/v1/bundles', readFileSync(release.bundle));
    expect(imported.body).toMatchObject({ runId: release.bundled, runs: 2 });
    for (const path of ['result', 'policies'].map((part) => `/v1/runs/${release.bundled}/${part}`))
      expect(await elsewhere.get(path)).toMatchObject(stored[path]);
    expectOnlyCorrectedMoved(await replay(elsewhere, release.bundled));
  });

  test("a bundle whose file today's readers refuse still imports, and its replay says why it cannot run", async () => {
    const bundle = readFileSync(`${ROOT}/test/releases/0.1.0/refused/bundle.highwater.gz`);
    const { runId } = (await elsewhere.send('POST', '/v1/bundles', bundle)).body;
    expect(await elsewhere.get(`/v1/runs/${runId}/result`)).toMatchObject({ totals: { accountValue: 90 } });
    const refusal = await elsewhere.send('POST', `/v1/runs/${runId}/replay`);
    expect(JSON.stringify(refusal.body)).toMatch(/Engine 2 accepted this run.*gives the amounts a scale/);
  });

  test('both trails still verify after all that', async () => {
    for (const each of [api, elsewhere])
      expect(await each.get('/v1/audit/verify')).toMatchObject({ ok: true });
  });

  test('commands, flags, specification keys, routes, result fields and exports have only grown', async () => {
    const today = new Set(surfaceOf(ROOT, await api.get('/docs-json')));
    expect(release.surface.filter((line) => !today.has(line))).toEqual([]);
  });
});
