import createClient from 'openapi-fetch';
import type { components, operations, paths } from './schema.generated.js';
import { currentKey, setKey } from './session.js';

export type Schemas = components['schemas'];
export type Fault = Schemas['Fault'];
export type Run = Schemas['RunView'];
export type Result<Kind = string> = Extract<
  operations['RunsController_result']['responses'][200]['content']['application/json'],
  { kind: Kind }
>;
export type UploadQuery = operations['DatasetsController_upload']['parameters']['query'];

export class ApiError extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly faults: readonly Fault[] = [],
  ) {
    super(detail);
  }
}

/** `fetch` with the user's key, which throws the server's account of any refusal. */
export async function signedFetch(input: Request | string): Promise<Response> {
  const request = new Request(input);
  request.headers.set('authorization', `Bearer ${currentKey()}`);
  const response = await fetch(request).catch(() => {
    throw new ApiError(0, 'The server cannot be reached.');
  });
  if (response.ok) return response;
  // A token has run out, or a key has been revoked. The sign-in page shows why /v1/me refuses.
  if (response.status === 401 && !request.url.endsWith('/v1/me')) setKey(null);
  const { detail = response.statusText, faults } = (await response.json().catch(() => ({}))) as {
    detail?: string;
    faults?: Fault[];
  };
  throw new ApiError(response.status, detail, faults);
}

export const api = createClient<paths>({ baseUrl: location.origin, fetch: signedFetch });

/** A refusal has thrown by now, so there is data. */
export const dataOf = async <Data>(reply: Promise<{ data?: Data }>): Promise<Data> =>
  (await reply).data as Data;

/** Sends a file's own bytes as the body. */
export const bytesOf = (file: Blob) => ({
  body: '',
  bodySerializer: () => file,
  headers: { 'content-type': 'application/octet-stream' },
});

export const upload = (file: Blob, query: UploadQuery) =>
  dataOf(api.POST('/v1/datasets', { params: { query }, ...bytesOf(file) }));

const unanswered = new Map<string, string>();

/** Until a request has been answered, the same request carries the same key, so that trying again starts no second run. */
async function once(
  request: string,
  send: (header: { 'Idempotency-Key': string }) => Promise<Run>,
): Promise<Run> {
  const key = unanswered.get(request) ?? crypto.getRandomValues(new Uint32Array(4)).join('-');
  unanswered.set(request, key);
  const run = await send({ 'Idempotency-Key': key });
  unanswered.delete(request);
  return run;
}

/** The server checks the specification, and says where it is wrong. */
export const submit = (spec: unknown): Promise<Run> =>
  once(JSON.stringify(spec), (header) =>
    dataOf(api.POST('/v1/runs', { params: { header }, body: spec as never })),
  );

export const replay = (id: string): Promise<Run> =>
  once(id, (header) => dataOf(api.POST('/v1/runs/{id}/replay', { params: { header, path: { id } } })));

export const at = (id: string) => ({ params: { path: { id } } });
