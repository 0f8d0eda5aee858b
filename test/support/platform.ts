import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { highwater, highwaterJson, scratchFolder, startHighwater, until } from './processes.js';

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

/** An API with no worker inside, and a client that holds a key to it. */
export async function startApi(env, args = ['--workers', 0]) {
  const { key, name } = await highwaterJson(['keys', 'create', `tester-${++keys}`], env);
  const server = startHighwater(['serve', '--port', 0, ...args], env);
  const [, url] = await server.printed(/listening on (\S+)\n/);

  const send = async (method, path, body?, headers = {}) => {
    const response = await fetch(`${url}${path}`, {
      method,
      body,
      headers: { authorization: `Bearer ${key}`, ...headers },
    });
    const text = await response.text();
    const type = response.headers.get('content-type');
    return {
      status: response.status,
      type,
      headers: response.headers,
      body: /json/.test(type) ? JSON.parse(text) : text,
    };
  };
  const accepted = ({ status, body }) => {
    if (status >= 300) throw new Error(`${status}: ${body.detail}`);
    return body;
  };
  const api = {
    url,
    key,
    actor: `key:${name}`,
    server,
    send,
    get: async (path) => accepted(await send('GET', path)),
    upload: async (kind, bytes, query = '') =>
      accepted(await send('POST', `/v1/datasets?kind=${kind}${query}`, bytes)).id,
    submit: async (spec) => accepted(await send('POST', '/v1/runs', JSON.stringify(spec))).runId,
    when: (runId, condition) =>
      until(async () => {
        const run = await api.get(`/v1/runs/${runId}`);
        return condition(run) && run;
      }, String(condition)),
    ended: (runId) => api.when(runId, (run) => run.finishedAt),
    run: async (spec) => api.ended(await api.submit(spec)),
    actions: async (subject) =>
      (await api.get(`/v1/audit?subject=${subject}`)).items.map(({ action }) => action).reverse(),
  };
  return api;
}
