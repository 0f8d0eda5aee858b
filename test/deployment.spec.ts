import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parse, parseAllDocuments } from 'yaml';
import { Settings } from '#platform';
import { ROOT, highwater, startHighwater } from './support/processes.js';
import { newDatabase, sql } from './support/servers.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const manifests = (name) =>
  parseAllDocuments(read(`infra/kubernetes/${name}.yaml`)).map((document) => document.toJS());
const container = (name) => manifests(name)[0].spec.template.spec.containers[0];

const envOf = (name) => Object.fromEntries(container(name).env.map(({ name: key, value }) => [key, value]));

// The same arguments, but on loopback and a free port.
const local = (args) =>
  args.map((arg, i) => (args[i - 1] === '--host' ? '127.0.0.1' : args[i - 1] === '--port' ? '0' : arg));

test('the manifests’ commands start, answer their probes and metric, and drain on SIGTERM', async () => {
  const env = { DATABASE_URL: await newDatabase() };
  expect((await highwater(container('migrate').args, env)).status).toBe(0);
  const [, metric] = /\((\w+)\)/.exec(manifests('worker')[1].spec.triggers[0].metadata.query);
  const alerted = parse(read('infra/prometheus/alerts.yaml')).groups[0].rules.flatMap(({ expr }) =>
    expr.match(/highwater_\w+/g),
  );
  for (const name of ['api', 'worker']) {
    const { args, ports, livenessProbe, readinessProbe } = container(name);
    expect(args[args.indexOf('--port') + 1]).toBe(String(ports[0].containerPort));
    const server = startHighwater(local(args), { ...env, ...envOf(name) });
    const [url] = await server.printed(/http:\S+(?=\n)/);
    for (const { httpGet } of [livenessProbe, readinessProbe])
      expect((await fetch(url + httpGet.path)).status).toBe(200);
    const metrics = await (await fetch(`${url}/metrics`)).text();
    expect(metrics).toContain(`\n${metric} 0\n`);
    for (const each of alerted) expect(metrics).toContain(`# TYPE ${each.replace(/_count$/, '')} `);
    expect((await fetch(`${url}/v1/runs`)).status).toBe(args[0] === 'serve' ? 401 : 404);
    expect((await server.stop('SIGTERM')).status).toBe(0);
  }
});

test('the most workers fit in a default Postgres, and a pod has time to drain', async () => {
  const [{ usable }] = await sql(
    await newDatabase(),
    "SELECT sum(boot_val::int * CASE name WHEN 'max_connections' THEN 1 ELSE -1 END)::int AS usable FROM pg_settings WHERE name IN ('max_connections', 'superuser_reserved_connections')",
  );
  const [api, worker] = ['api', 'worker'].map((name) => new Settings(envOf(name)));
  const [apis, workers] = [manifests('api')[0].spec.replicas, manifests('worker')[1].spec.maxReplicaCount];
  // A rolling update starts one more API.
  expect((apis + 1) * (api.connections ?? 10) + workers * worker.connections).toBeLessThanOrEqual(usable);
  const grace = (name) => 1000 * manifests(name)[0].spec.template.spec.terminationGracePeriodSeconds;
  expect(grace('api')).toBeGreaterThan(
    api.drainMs + 1000 * container('api').lifecycle.preStop.exec.command[1],
  );
  expect(grace('worker')).toBeGreaterThan(worker.drainMs);
});

test('the compose file runs the same commands, after its migration, on a Redis that keeps its jobs', () => {
  const { services } = parse(read('docker-compose.yml'), { merge: true });
  for (const name of ['migrate', 'api', 'worker'])
    expect(container(name).args).toEqual(expect.arrayContaining(services[name].command));
  for (const name of ['api', 'worker'])
    expect(services[name].depends_on.migrate.condition).toBe('service_completed_successfully');
  expect(services.redis.command.join(' ')).toMatch(/--appendonly yes .*noeviction/);
  expect(services.api.ports).toEqual(['127.0.0.1:3000:3000']);
});
