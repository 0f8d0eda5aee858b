import { chownSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { ROOT, highwaterJson, scratchFolder, start } from './support/processes.js';
import { freePort, sql } from './support/servers.js';

const example = join(ROOT, 'examples/valuation/valuation.yaml');

async function expectRestored(before, restore) {
  const { runId } = await highwaterJson(['run', example], before);
  const head = join(scratchFolder(), 'head.json');
  writeFileSync(head, JSON.stringify(await highwaterJson(['audit', 'export'], before)));
  const after = await restore();
  expect((await highwaterJson(['replay', runId], after)).identical).toBe(true);
  expect(await highwaterJson(['audit', 'verify', '--head', head], after)).toMatchObject({
    ok: true,
    checked: { runs: 2 },
  });
}

test('a copy of the home folder is a whole backup', async () => {
  const [home, copy] = [scratchFolder(), join(scratchFolder(), 'restored')];
  await expectRestored({ HIGHWATER_HOME: home }, async () => {
    await start('cp', ['-a', home, copy]).ended;
    return { HIGHWATER_HOME: copy };
  });
});

// The embedded server comes without pg_dump, so this takes the machine's own Postgres.
const installed = '/usr/lib/postgresql';
const bin =
  existsSync(installed) &&
  readdirSync(installed)
    .map((version) => join(installed, version, 'bin'))
    .find((folder) => existsSync(join(folder, 'initdb')));
if (!bin && process.env.HIGHWATER_TEST_NO_SKIPS)
  throw new Error("Debian's postgresql package is not installed");

(bin ? describe : describe.skip)('on a server', () => {
  test('pg_dump and pg_restore keep every run, the chain and its guards', async () => {
    const [folder, port] = [scratchFolder(), await freePort()];
    const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
    if (user.uid) chownSync(folder, user.uid, user.gid);
    const tool = (name, ...args) => start(join(bin, name), args, { cwd: folder, ...user });
    const succeed = async (...args) => expect(await tool(...args).ended).toMatchObject({ status: 0 });
    await succeed('initdb', '-D', 'data', '-U', 'owner', '-A', 'trust', '-E', 'UTF8', '--no-sync');
    await tool('postgres', '-D', 'data', '-p', port, '-h', '127.0.0.1', '-k', '').printed(/ready to accept/);
    const url = (database) => `postgres://owner@127.0.0.1:${port}/${database}`;

    await expectRestored({ DATABASE_URL: url('postgres') }, async () => {
      await succeed(
        'pg_dump',
        '--format=custom',
        '--exclude-schema=bullmq',
        '--file=highwater.dump',
        url('postgres'),
      );
      await sql(url('postgres'), 'CREATE DATABASE restored');
      await succeed(
        'pg_restore',
        '--no-owner',
        '--single-transaction',
        `--dbname=${url('restored')}`,
        'highwater.dump',
      );
      return { DATABASE_URL: url('restored') };
    });
    await expect(sql(url('restored'), 'DELETE FROM audit_entries')).rejects.toThrow('is refused');
  });
});
