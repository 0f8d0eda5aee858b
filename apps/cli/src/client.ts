import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { basename } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Dispatcher, RequestInit, Response } from 'undici';
import type { DatasetView, Problem, RunView } from '#api';
import { homeFolder, openEmbeddedPostgres } from '#embedded';
import { InputError, messageOf } from '#errors';
import type { Scrubbing } from '#formats';
import type { InputReference } from '#runs';
import type { Page } from '#store';
import { interruption } from './interrupt.js';
import { ConnectionError, patiently } from './patience.js';

type Query = Record<string, string | number | undefined>;

/** A server that follows a run speaks every 15 seconds. */
const LONGEST_SILENCE_MS = 120_000;

/** Every command goes through the public routes, whether the API is in this process or far away. */
export class Client {
  /** A server that has never answered is more likely a wrong address than one that is restarting. */
  private answered = false;
  private dispatcher?: Dispatcher;

  constructor(
    private readonly url: string,
    private readonly key: string,
    private readonly viaProxy = false,
  ) {}

  get<T>(path: string, query: Query = {}): Promise<T> {
    return this.patiently(() => this.json(path, query));
  }

  /** `products` are a specification's, with their datasets' ids, for a book that is read by them. */
  upload(
    file: string,
    { kind, options }: InputReference,
    products?: unknown,
    { drop, pseudonymise }: Scrubbing = {},
  ): Promise<DatasetView> {
    const { columns, constants, codes, select, products: _products, ...plain } = options ?? {};
    const asJson = {
      columns: columns && JSON.stringify(columns),
      constants: constants && JSON.stringify(constants),
      codes: codes && JSON.stringify(codes),
      select: select && JSON.stringify(select),
      products: products === undefined ? undefined : JSON.stringify(products),
      ...((kind === 'portfolio' || kind === 'movements') && {
        drop: drop && JSON.stringify(drop),
        pseudonymise: pseudonymise && JSON.stringify(pseudonymise),
      }),
    };
    return this.postFile('datasets', { kind, name: basename(file), ...plain, ...asJson }, file);
  }

  /** A file is named by its bytes, so sending it twice stores it once. */
  postFile<T>(path: string, query: Query, file: string): Promise<T> {
    return this.patiently(() => {
      const body = createReadStream(file, { highWaterMark: 1024 * 1024 });
      return this.json<T>(path, query, { method: 'POST', body, duplex: 'half' }).finally(() =>
        body.destroy(),
      );
    });
  }

  /** Sent once, and not cut short by Ctrl-C. */
  post<T = RunView>(path: string, body?: unknown, headers: Record<string, string> = {}): Promise<T> {
    return this.json(path, {}, { method: 'POST', body: JSON.stringify(body), headers, signal: null });
  }

  /** Starts a run. The key makes it one run however often the request has to be sent. */
  start(path: string, body?: unknown): Promise<RunView> {
    const headers = { 'idempotency-key': randomUUID() };
    return this.patiently(() => this.post(path, body, headers));
  }

  cancel(runId: string): Promise<RunView> {
    return this.patiently(() => this.post(`runs/${runId}/cancel`));
  }

  /** Ends when the run does, or when the connection drops. */
  async *events(runId: string): AsyncIterable<RunView> {
    const response = await this.patiently(() => this.request(`runs/${runId}/events`, {}));
    try {
      for await (const line of createInterface({ input: Readable.from(response.body ?? []) }))
        if (line.startsWith('data: ')) yield JSON.parse(line.slice('data: '.length)) as RunView;
    } catch {
      // The caller asks again, and learns then what is wrong.
    }
  }

  /** The file appears only once it is whole. */
  async download(path: string, query: Query, file: string): Promise<void> {
    const draft = `${file}.part`;
    try {
      await this.patiently(async () => {
        const response = await this.request(path, query);
        await pipeline(response.body ?? [], createWriteStream(draft)).catch((error: unknown) => {
          // A connection that drops is a TypeError, and a fault of the disk is not.
          throw error instanceof TypeError ? this.lost(error) : error;
        });
      });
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

  private patiently<T>(request: () => Promise<T>): Promise<T> {
    return patiently(request, () => this.answered);
  }

  private async json<T>(path: string, query: Query, init?: RequestInit): Promise<T> {
    const response = await this.request(path, query, init);
    const text = await response.text().catch((error: unknown) => {
      throw this.lost(error);
    });
    return JSON.parse(text) as T;
  }

  private async request(path: string, query: Query, init: RequestInit = {}): Promise<Response> {
    const url = new URL(`${this.url}/v1/${path}`);
    for (const [name, value] of Object.entries(query))
      if (value !== undefined) url.searchParams.set(name, String(value));
    const { Agent, EnvHttpProxyAgent, fetch } = await import('undici');
    // Node's own fetch gives up after five minutes, and a large file may take longer to read. Keep-alives find a dead host.
    const limits = { headersTimeout: 0, bodyTimeout: LONGEST_SILENCE_MS };
    this.dispatcher ??= this.viaProxy ? new EnvHttpProxyAgent(limits) : new Agent(limits);
    const response = await fetch(url, {
      signal: interruption(),
      redirect: 'error',
      ...init,
      headers: { ...(init.headers as Record<string, string>), authorization: `Bearer ${this.key}` },
      dispatcher: this.dispatcher,
    }).catch((error: unknown) => {
      throw this.lost(error);
    });
    this.answered = true;
    if (response.ok) return response;
    const problem = (await response.json().catch(() => ({}))) as Partial<Problem>;
    const detail = problem.detail ?? `${this.url} answered ${response.status} ${response.statusText}`;
    if ([400, 404, 413, 422].includes(response.status))
      throw new InputError(problem.faults ?? detail, problem.omittedFaults);
    throw response.status > 500 || response.status === 429 ? new ConnectionError(detail) : new Error(detail);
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
    return use(new Client(server, key, process.env.NODE_USE_ENV_PROXY === '1'));
  }
  // Postgres starts on another core while the libraries load. Opening the database reports a failure.
  const { DATABASE_URL, HIGHWATER_HOME } = process.env;
  const starting = DATABASE_URL ? undefined : openEmbeddedPostgres(homeFolder(HIGHWATER_HOME));
  starting?.catch(() => undefined);
  const { withPlatform } = await import('./platform.js');
  const parts = {
    listen: { host: '127.0.0.1', port: 0 },
    oneCaller: true,
    threads: workers,
    logLevel: 'error',
    starting,
  };
  return withPlatform(parts, ({ url, secret }) => use(new Client(url, secret)));
}
