import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { basename } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { DatasetView, Problem, RunView } from '#api';
import { InputError, messageOf } from '#errors';
import type { InputReference } from '#runs';
import type { Page } from '#store';
import { interruption } from './interrupt.js';
import { preload } from './preload.js';

type Query = Record<string, string | number | undefined>;

/** The server could not be reached, which may pass. */
export class ConnectionError extends Error {}

/** Every command goes through the public routes, whether the API is in this process or far away. */
export class Client {
  constructor(
    private readonly url: string,
    private readonly key: string,
  ) {}

  async get<T>(path: string, query: Query = {}): Promise<T> {
    return (await (await this.request(path, query)).json()) as T;
  }

  /** `products` are a specification's, with their datasets' ids, for a book that is read by them. */
  upload(file: string, { kind, options }: InputReference, products?: unknown): Promise<DatasetView> {
    const { columns, constants, codes, select, products: _products, ...plain } = options ?? {};
    const asJson = {
      columns: columns && JSON.stringify(columns),
      constants: constants && JSON.stringify(constants),
      codes: codes && JSON.stringify(codes),
      select: select && JSON.stringify(select),
      products: products === undefined ? undefined : JSON.stringify(products),
    };
    return this.postFile('datasets', { kind, name: basename(file), ...plain, ...asJson }, file);
  }

  async postFile<T>(path: string, query: Query, file: string): Promise<T> {
    const body = Readable.toWeb(createReadStream(file, { highWaterMark: 1024 * 1024 }));
    return (await (await this.request(path, query, { method: 'POST', body, duplex: 'half' })).json()) as T;
  }

  /** Not cut short by Ctrl-C: the caller needs a new run's id to cancel it. */
  async post(path: string, body?: unknown): Promise<RunView> {
    const response = await this.request(
      path,
      {},
      { method: 'POST', body: JSON.stringify(body), signal: null },
    );
    return (await response.json()) as RunView;
  }

  cancel(runId: string): Promise<RunView> {
    return this.post(`runs/${runId}/cancel`);
  }

  /** Ends when the run does, or when the connection drops. */
  async *events(runId: string): AsyncIterable<RunView> {
    const response = await this.request(`runs/${runId}/events`, {});
    try {
      for await (const line of createInterface({ input: Readable.from(response.body ?? []) }))
        if (line.startsWith('data: ')) yield JSON.parse(line.slice('data: '.length)) as RunView;
    } catch (error) {
      throw this.lost(error);
    }
  }

  /** The file appears only once it is whole. */
  async download(path: string, query: Query, file: string): Promise<void> {
    const response = await this.request(path, query);
    const draft = `${file}.part`;
    try {
      await pipeline(response.body ?? [], createWriteStream(draft));
      await rename(draft, file);
    } finally {
      await rm(draft, { force: true });
    }
  }

  /** A run's id as it goes in a path; `latest` stands for the newest run that is not a replay. */
  async runId(name: string): Promise<string> {
    if (name !== 'latest') return encodeURIComponent(name);
    const { items } = await this.get<Page<RunView>>('runs', { limit: 1, replays: 'false' });
    if (items.length === 0) throw new InputError('There are no runs yet');
    return items[0].runId;
  }

  private async request(path: string, query: Query, init: RequestInit = {}): Promise<Response> {
    const url = new URL(`${this.url}/v1/${path}`);
    for (const [name, value] of Object.entries(query))
      if (value !== undefined) url.searchParams.set(name, String(value));
    const headers = { authorization: `Bearer ${this.key}` };
    const response = await fetch(url, { headers, signal: interruption(), redirect: 'error', ...init }).catch(
      (error: unknown) => {
        throw this.lost(error);
      },
    );
    if (response.ok) return response;
    const problem = (await response.json().catch(() => ({}))) as Partial<Problem>;
    const detail = problem.detail ?? `${this.url} answered ${response.status} ${response.statusText}`;
    if ([400, 404, 413, 422].includes(response.status))
      throw new InputError(problem.faults ?? detail, problem.omittedFaults);
    throw response.status > 500 ? new ConnectionError(detail) : new Error(detail);
  }

  private lost(error: unknown): Error {
    return new ConnectionError(`Cannot reach ${this.url}: ${messageOf((error as Error).cause ?? error)}`);
  }
}

/** Uses the named server, or else starts an API on a free loopback port for as long as `use` takes. */
export async function withClient<T>(
  { server, workers = 0 }: { server?: string; workers?: number },
  use: (client: Client) => Promise<T>,
): Promise<T> {
  interruption();
  if (server) {
    const key = process.env.HIGHWATER_API_KEY?.trim();
    if (!key || !/^[!-~]+$/.test(key))
      throw new InputError(
        '--server needs an API key in HIGHWATER_API_KEY. "highwater keys create NAME" makes one',
      );
    return use(new Client(server, key));
  }
  preload('#platform');
  const { withPlatform } = await import('./platform.js');
  const parts = { listen: { host: '127.0.0.1', port: 0 }, threads: workers, logLevel: 'error' };
  return withPlatform(parts, ({ url, secret }) => use(new Client(url, secret)));
}
