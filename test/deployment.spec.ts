import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parse, parseAllDocuments } from 'yaml';
import { ROOT, highwater, startHighwater } from './support/processes.js';
import { newDatabase } from './support/servers.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const manifests = (name) =>
  parseAllDocuments(read(`infra/kubernetes/${name}.yaml`)).map((document) => document.toJS());
const container = (name) => manifests(name)[0].spec.template.spec.containers[0];

// The same arguments, but on loopback and a free port.
const local = (args) =>
  args.map((arg, i) => (args[i - 1] === '--host' ? '127.0.0.1' : args[i - 1] === '--port' ? '0' : arg));

test('the manifests’ commands start, answer their probes and metric, and drain on SIGTERM', async () => {
  const env = { DATABASE_URL: await newDatabase() };
  expect((await highwater(container('migrate').args, env)).status).toBe(0);
  const [, metric] = /\((\w+)\)/.exec(manifests('worker')[1].spec.triggers[0].metadata.query);
  for (const { args, ports, livenessProbe, readinessProbe } of [container('api'), container('worker')]) {
    expect(args[args.indexOf('--port') + 1]).toBe(String(ports[0].containerPort));
    const server = startHighwater(local(args), env);
    const [url] = await server.printed(/http:\S+(?=\n)/);
    for (const { httpGet } of [livenessProbe, readinessProbe])
      expect((await fetch(url + httpGet.path)).status).toBe(200);
    expect(await (await fetch(`${url}/metrics`)).text()).toContain(`\n${metric} 0\n`);
    expect((await fetch(`${url}/v1/runs`)).status).toBe(args[0] === 'serve' ? 401 : 404);
    expect((await server.stop('SIGTERM')).status).toBe(0);
  }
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
