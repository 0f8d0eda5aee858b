import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from '@jest/globals';
import { newCertificate } from './certificate.js';
import { start } from './processes.js';
import { freePort } from './servers.js';

const PGBOUNCER = '/usr/sbin/pgbouncer';

export const testWithPooler = existsSync(PGBOUNCER) || process.env.HIGHWATER_TEST_NO_SKIPS ? test : test.skip;

/** PgBouncer in transaction mode, which speaks only TLS, before a database. Gives its address. */
export async function startPooler(databaseUrl) {
  const { port: behind, username, password, pathname } = new URL(databaseUrl);
  const [{ folder, cert, key }, port] = [newCertificate(), await freePort()];
  const settings = {
    listen_addr: '127.0.0.1',
    listen_port: port,
    unix_socket_dir: '',
    auth_type: 'any',
    pool_mode: 'transaction',
    client_tls_sslmode: 'require',
    client_tls_cert_file: cert,
    client_tls_key_file: key,
    ...(process.getuid() === 0 && { user: 'nobody' }),
  };
  const lines = [
    '[databases]',
    `pooled = host=127.0.0.1 port=${behind} dbname=${pathname.slice(1)} user=${username} password=${password}`,
    '[pgbouncer]',
    ...Object.entries(settings).map(([name, value]) => `${name} = ${value}`),
  ];
  writeFileSync(join(folder, 'pgbouncer.ini'), lines.join('\n'));
  await start(PGBOUNCER, [join(folder, 'pgbouncer.ini')]).printed(/process up/);
  return `postgres://${username}@localhost:${port}/pooled?sslmode=verify-full&sslrootcert=${cert}`;
}
