import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Store } from '#store';
import { highwater, scratchFolder, startHighwater, until } from './processes.js';

/** A synthetic book and the specification that values it, in a folder of their own. */
export async function syntheticValuation(policies) {
  const folder = scratchFolder();
  const [book, file] = [join(folder, 'book.csv'), join(folder, 'valuation.json')];
  await highwater(['generate', '--policies', policies, '--out', book, '--spec', file]);
  const spec = JSON.parse(readFileSync(file, 'utf8'));
  let variants = 0;
  const variant = (changes) => {
    const path = join(folder, `variant-${++variants}.json`);
    writeFileSync(path, JSON.stringify({ ...spec, ...changes }));
    return path;
  };
  return { folder, book, spec, variant };
}

export async function startWorker(env, threads = 1) {
  const worker = startHighwater(['worker', '--workers', threads], env);
  await worker.printed(/The worker is ready/);
  return worker;
}

let keys = 0;

/** Straight into the database, which is much quicker than starting the command. */
async function newKey(databaseUrl, role, { person = null, issuedBy = 'test' } = {}) {
  const store = await Store.connect(databaseUrl);
  try {
    await store.migrate({ upgrade: false });
    return await store.keys.create(issuedBy, `${role}-${++keys}`, role, person);
  } finally {
    await store.close();
  }
}

/** An API, by default with no worker inside, and a client that holds an admin's key to it. */
export async function startApi({ env, databaseUrl }, args = ['--workers', 0]) {
  const server = startHighwater(['serve', '--port', 0, ...args], env);
  const [, url] = await server.printed(/listening on (\S+)\n/);
  const as = async (role, holder?) => clientOf(url, await newKey(databaseUrl, role, holder));
  return { ...(await as('admin')), server, as };
}

export function clientOf(url, { key, name }) {
  const send = async (method, path, body?, headers = {}) => {
    const response = await fetch(`${url}${path}`, {
      method,
      body,
      headers: { authorization: `Bearer ${key}`, ...headers },
    });
    const type = response.headers.get('content-type');
    const bytes = Buffer.from(await response.arrayBuffer());
    const text = /gzip/.test(type) ? bytes : bytes.toString();
    return {
      status: response.status,
      type,
      headers: response.headers,
      body: /json/.test(type) ? JSON.parse(text) : text,
    };
  };
  /** Waits out a 503, as the command does. */
  const served = (...request) =>
    until(async () => {
      const reply = await send(...request);
      return reply.status !== 503 && reply;
    }, `an answer to ${request[1]}`);
  const accepted = ({ status, body }) => {
    if (status >= 300) throw new Error(`${status}: ${body.detail}`);
    return body;
  };
  const api = {
    url,
    key,
    actor: `key:${name}`,
    send,
    get: async (path) => accepted(await served('GET', path)),
    upload: async (kind, bytes, query = '') =>
      accepted(await send('POST', `/v1/datasets?kind=${kind}${query}`, bytes)).id,
    submit: async (spec) =>
      accepted(await served('POST', '/v1/runs', JSON.stringify(spec), { 'idempotency-key': randomUUID() }))
        .runId,
    when: (runId, condition, pause?) =>
      until(
        async () => {
          const run = await api.get(`/v1/runs/${runId}`);
          return condition(run) && run;
        },
        String(condition),
        pause,
      ),
    // An end cannot be missed, and asking often takes the processor from the run.
    ended: (runId) =>
      api.when(
        runId,
        (run) => run.finishedAt,
        (waited) => Math.min(25 + waited / 10, 250),
      ),
    run: async (spec) => api.ended(await api.submit(spec)),
    actions: async (subject) =>
      (await api.get(`/v1/audit?subject=${subject}`)).items.map(({ action }) => action).reverse(),
  };
  return api;
}
