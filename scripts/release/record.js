// Records what a release stores and answers, for the upgrade tests: node scripts/release/record.js DIR
// DIR is the release's package, built or installed. It needs Postgres's own initdb, postgres and pg_dump.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync } from 'node:fs';
import { rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { surfaceOf } from './surface.js';

if (process.argv.length !== 3) throw new Error('usage: node scripts/release/record.js DIR');
const release = resolve(process.argv[2]);
const { version, bin } = JSON.parse(readFileSync(join(release, 'package.json'), 'utf8'));
const releases = join(import.meta.dirname, '../../test/releases');
const [inputs, out] = [join(releases, 'inputs'), join(releases, version)];
if (existsSync(out)) throw new Error(`${out} exists, and a release's record is never made again`);

/** The run that is approved and bundled. It rests on another, so the bundle holds two. */
const APPROVED = 'fourth-quarter';

const scratch = mkdtempSync(join(tmpdir(), 'highwater-record-'));
const servers = [];

/** Starts a server, and waits until it prints `ready`. */
function serve(command, args, options, ready) {
  const child = spawn(command, args, options);
  servers.unshift(child);
  let printed = '';
  return new Promise((done, fail) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => ready.test((printed += text)) && done(ready.exec(printed)));
    child.on('error', fail).on('exit', () => fail(new Error(printed)));
  });
}

async function startPostgres() {
  const tools = execFileSync('pg_config', ['--bindir'], { encoding: 'utf8' }).trim();
  const options = { cwd: scratch, ...(process.getuid() === 0 && { uid: 65534, gid: 65534 }) };
  if (options.uid) chownSync(scratch, options.uid, options.gid);
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const create = ['-D', 'data', '-U', 'highwater', '-A', 'trust', '-E', 'UTF8', '--locale=C', '--no-sync'];
  execFileSync(join(tools, 'initdb'), create, options);
  const listen = ['-D', 'data', '-p', port, '-h', '127.0.0.1', '-k', '', '-c', 'timezone=UTC'];
  await serve(join(tools, 'postgres'), listen, options, /ready to accept/);
  const url = `postgres://highwater@127.0.0.1:${port}/postgres`;
  const flags = ['--inserts', '--no-owner', '--no-privileges', '--exclude-schema=bullmq'];
  // Without psql's own commands, any client can restore it.
  const dump = () =>
    execFileSync(join(tools, 'pg_dump'), [...flags, url], { encoding: 'utf8', maxBuffer: 1 << 28 }).replace(
      /^\\(un)?restrict .*\n/gm,
      '',
    );
  return { url, dump };
}

/** `stored` are read from the database, and must never change. `computed` are projected again by whoever is asked. */
async function answersOf(get, runs) {
  const [stored, computed] = [{}, {}];
  const ask = async (answers, path) => (answers[path] = await get(path));
  for (const { id } of (await ask(stored, '/v1/datasets')).items)
    await ask(stored, `/v1/datasets/${id}/inspection`);
  for (const path of ['/v1/runs', '/v1/audit?limit=1000', '/v1/approvals?valuationDate=2026-12-31'])
    await ask(stored, path);
  await ask(stored, '/v1/policies/SYN-003/history');
  for (const id of Object.values(runs)) {
    const run = `/v1/runs/${id}`;
    const { groups } = await ask(stored, `${run}/result`);
    for (const path of ['shards', 'scenarios']) await ask(stored, `${run}/${path}`);
    const { items } = await ask(stored, `${run}/policies`);
    if (!groups) continue;
    await ask(stored, `${run}/policies?group=1&sort=-guaranteeValue`);
    for (const { policy_id } of id === runs.valuation ? items : items.slice(2, 3)) {
      const explained = await ask(computed, `${run}/explain?policy=${policy_id}&scenario=2`);
      // Anniversaries and the last month show every rule at work, in a twelfth of the space.
      explained.months = explained.months.filter(
        ({ month }, i, all) => month % 12 === 0 || i === all.length - 1,
      );
    }
  }
  return { stored, computed };
}

try {
  const postgres = await startPostgres();
  const env = { PATH: process.env.PATH, DATABASE_URL: postgres.url };
  const command = ['--import', new URL('anonymous.js', import.meta.url).href, join(release, bin.highwater)];
  const highwater = (args, more) =>
    JSON.parse(execFileSync(process.execPath, [...command, ...args, '--json'], { env: { ...env, ...more } }));
  const [actuary, approver] = ['actuary', 'approver'].map(
    (role) => highwater(['keys', 'create', role, '--role', role]).key,
  );
  const serving = [...command, 'serve', '--port', '0', '--workers', '1'];
  const [, url] = await serve(process.execPath, serving, { env }, /listening on (\S+)\n/);
  const as = (key, ...args) => highwater([...args, '--server', url], { HIGHWATER_API_KEY: key });
  async function get(path) {
    // The commands block this process for longer than the server keeps an idle connection.
    const headers = { authorization: `Bearer ${approver}`, connection: 'close' };
    const response = await fetch(url + path, { headers });
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
    return response.json();
  }

  const files = readdirSync(inputs).filter((file) => file.endsWith('.yaml'));
  const texts = files.map((file) => readFileSync(join(inputs, file), 'utf8'));
  const runs = {};
  // A specification that another names is run by that one.
  for (const [i, file] of files.entries()) {
    if (texts.some((text) => text.includes(file))) continue;
    const { runId } = as(actuary, 'run', join(inputs, file));
    runs[basename(file, '.yaml')] = runId;
    const named = files.find((other) => texts[i].includes(other));
    if (named) runs[basename(named, '.yaml')] = (await get(`/v1/runs/${runId}`)).sources[0].runId;
  }
  as(approver, 'runs', 'approve', runs[APPROVED]);
  const bundle = join(scratch, 'bundle');
  as(actuary, 'runs', 'export', runs[APPROVED], '--out', bundle);

  const record = {
    runs,
    bundled: runs[APPROVED],
    head: highwater(['audit', 'export']),
    ...(await answersOf(get, runs)),
  };
  const made = {
    'bundle.highwater.gz': readFileSync(bundle),
    'database.sql.gz': gzipSync(postgres.dump(), { level: 9 }),
    'answers.json.gz': gzipSync(JSON.stringify(record), { level: 9 }),
    'surface.txt.gz': gzipSync(surfaceOf(release, await get('/docs-json')).join('\n'), { level: 9 }),
  };
  mkdirSync(out);
  for (const [name, bytes] of Object.entries(made)) writeFileSync(join(out, name), bytes);
  console.log(`Recorded ${version} in ${out}`);
} finally {
  for (const child of servers) if (child.exitCode === null && child.kill('SIGINT')) await once(child, 'exit');
  rmSync(scratch, { recursive: true, force: true });
}
