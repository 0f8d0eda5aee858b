// Redis in its other shapes.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { newCertificate } from './certificate.js';
import { scratchFolder, start, until } from './processes.js';
import { freePort, startRedis } from './servers.js';

export async function ask(port, command, options = {}) {
  const client = new Redis(port, '127.0.0.1', options);
  try {
    return await client.call(...command.split(' '));
  } finally {
    client.disconnect();
  }
}

/** A master, a replica and a sentinel, which fails over only when it is told to. */
export async function startSentinel() {
  const node = (port?, ...args) => startRedis(port, ['--repl-diskless-sync-delay', 0, ...args]);
  const follower = async (port, of) => {
    const started = await node(port, '--replicaof', '127.0.0.1', of.port);
    await started.server.printed(/sync: Finished with success/);
    return started;
  };
  let master = await node();
  let replica = await follower(undefined, master);
  const [port, file] = [await freePort(), join(scratchFolder(), 'sentinel.conf')];
  writeFileSync(
    file,
    `port ${port}\nbind 127.0.0.1\nsentinel monitor Queue 127.0.0.1 ${master.port} 1\nsentinel down-after-milliseconds Queue 600000\n`,
  );
  await start('redis-server', [file, '--sentinel']).printed(/\+slave/);
  return {
    env: { REDIS_URL: 'redis://Queue', HIGHWATER_REDIS_SENTINELS: `127.0.0.1:${port}` },
    master: () => master,
    async restart() {
      await master.server.stop('SIGKILL');
      master = await node(master.port);
    },
    /** The master dies, the replica takes its place, and the old master comes back as the replica. */
    async failOver() {
      await master.server.stop('SIGKILL');
      await until(() => ask(port, 'SENTINEL FAILOVER Queue').catch(() => false));
      await until(async () => (await ask(port, 'SENTINEL MASTER Queue')).includes(String(replica.port)));
      [master, replica] = [replica, await follower(master.port, replica)];
    },
  };
}

/** Two masters, each with half of the slots, that speak only TLS and want a password. */
export async function startSecureCluster() {
  const { cert, key } = newCertificate();
  const options = { password: 'secret', tls: { ca: readFileSync(cert) } };
  const nodes = [];
  for (const slots of ['0 8191', '8192 16383']) {
    const [port, bus] = [await freePort(), await freePort()];
    const settings = `--port 0 --tls-port ${port} --tls-auth-clients no --tls-cluster yes --requirepass secret --cluster-enabled yes --cluster-port ${bus} --cluster-announce-ip 127.0.0.1`;
    const files = ['--tls-cert-file', cert, '--tls-key-file', key, '--tls-ca-cert-file', cert];
    await startRedis(port, [...settings.split(' '), ...files]);
    await ask(port, `CLUSTER ADDSLOTSRANGE ${slots}`, options);
    nodes.push({ port, bus });
  }
  await ask(nodes[0].port, `CLUSTER MEET 127.0.0.1 ${nodes[1].port} ${nodes[1].bus}`, options);
  for (const { port } of nodes)
    await until(async () => (await ask(port, 'CLUSTER INFO', options)).includes('cluster_state:ok'));
  return { url: `rediss://:secret@127.0.0.1:${nodes[0].port}`, cert };
}
