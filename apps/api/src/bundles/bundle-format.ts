// A bundle is gzipped lines of JSON: a header; each dataset and its parts; each run, after those that it uses, and its
// rows; an end mark, which signs the SHA-256 of the lines before it. Bytes, and the doubles of rows, are in base64.
import { createHash, type Hash } from 'node:crypto';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { z } from 'zod';
import { InputError, messageOf } from '#errors';
import { DATASET_KINDS } from '#runs';
import { ResultDigest, entryHash, hashOf, isSigned, type FigureRow, type SigningKey } from '#store';
import { plainText } from '../http/parameters.js';

const document = z.record(z.string(), z.unknown());
const hash = z.hash('sha256');
const columns = z.array(plainText).optional();

const runRecord = z.object({
  type: z.literal('run'),
  id: z.guid(),
  kind: plainText,
  spec: document,
  inputs: z.array(
    z.looseObject({
      path: plainText,
      kind: plainText,
      fileName: plainText,
      datasetId: hash,
      readingId: hash,
    }),
  ),
  sources: z.array(z.object({ path: plainText, runId: z.guid(), kind: plainText, resultHash: hash })),
  warnings: z.array(z.string()),
  engineVersion: plainText,
  release: z.object({ version: plainText, commit: plainText.nullable() }).nullable().default(null),
  submittedBy: plainText,
  submittedAt: z.iso.datetime(),
  figures: document,
  columns: z.object({ policies: columns, scenarios: columns }),
  resultHash: hash,
  trail: z.array(
    z.object({
      seq: z.int(),
      at: z.iso.datetime(),
      actor: z.string(),
      action: z.string(),
      subject: z.string(),
      details: document,
      previousHash: hash,
      hash,
    }),
  ),
});

const record = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('highwater-bundle'),
    /** Earlier runs that it would hold, had they not been erased. */
    erased: z.array(z.guid()).optional(),
    version: z.literal(1),
    installation: z.guid(),
    runId: z.guid(),
  }),
  z.object({ type: z.literal('dataset'), id: hash, kind: z.enum(DATASET_KINDS), name: plainText }),
  z.object({ type: z.literal('part'), bytes: z.string() }),
  runRecord,
  z.object({
    type: z.literal('rows'),
    table: z.enum(['policies', 'scenarios']),
    ids: z.array(plainText).min(1),
    figures: z.string(),
  }),
  // Release 0.1.0 signs nothing, and ignores these fields.
  z.object({ type: z.literal('end'), publicKey: hash.optional(), signature: z.hex().optional() }),
]);

export type BundleRecord = z.infer<typeof record>;
export type RunRecord = z.infer<typeof runRecord>;
type RowsRecord = Extract<BundleRecord, { type: 'rows' }>;

const LONGEST_LINE = 64 * 1024 * 1024;

const refusal = (cause: string): InputError => new InputError({ file: 'the bundle', cause });

export function packRows(table: RowsRecord['table'], rows: readonly FigureRow[]): RowsRecord {
  const values = rows.flatMap(({ figures }) => figures);
  const bytes = Buffer.alloc(8 * values.length);
  values.forEach((value, i) => bytes.writeDoubleLE(value, 8 * i));
  return { type: 'rows', table, ids: rows.map(({ id }) => id), figures: bytes.toString('base64') };
}

export function unpackRows({ ids, figures }: RowsRecord): FigureRow[] {
  const bytes = Buffer.from(figures, 'base64');
  const width = Math.floor(bytes.length / 8 / ids.length);
  return ids.map((id, row) => ({
    id,
    figures: Array.from({ length: width }, (_, i) => bytes.readDoubleLE(8 * (row * width + i))),
  }));
}

export async function* signedLines(
  records: AsyncIterable<BundleRecord>,
  key: SigningKey,
): AsyncIterable<string> {
  const digest = createHash('sha256');
  for await (const record of records) {
    const line = `${JSON.stringify(record)}\n`;
    digest.update(line);
    yield line;
  }
  yield `${JSON.stringify({ type: 'end', ...key.sign('bundle', digest.digest('hex')) })}\n`;
}

/** `digest` is given the lines that the signature covers. */
export async function* readBundle(
  bytes: AsyncIterable<Uint8Array>,
  mostBytes: number,
  digest?: Hash,
): AsyncGenerator<BundleRecord> {
  let [rest, size, line] = ['', 0, 0];
  try {
    const text = pipeline(Readable.from(bytes), createGunzip(), () => undefined).setEncoding('utf8');
    for await (const chunk of text as AsyncIterable<string>) {
      size += chunk.length;
      if (size > mostBytes || rest.length > LONGEST_LINE) throw refusal('it unpacks to more than the limit');
      const lines = chunk.split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? '';
      for (const each of lines) {
        const parsed = record.safeParse(JSON.parse(each));
        if (!parsed.success) throw refusal(`line ${line + 1} is not a record that this release knows`);
        line++;
        if (parsed.data.type !== 'end') digest?.update(`${each}\n`);
        yield parsed.data;
      }
    }
  } catch (error) {
    throw error instanceof InputError
      ? error
      : refusal(`it is damaged, or is not a bundle: ${messageOf(error)}`);
  }
}

function checkRun(
  run: RunRecord,
  datasets: ReadonlySet<string>,
  results: ReadonlyMap<string, string>,
  erased: readonly string[] = [],
): void {
  const details = (...actions: string[]) =>
    run.trail.find(({ action }) => actions.includes(action))?.details ?? {};
  const [created, completed] = [details('run.queued', 'run.imported'), details('run.completed')];
  const author = created.submittedBy ?? run.trail[0]?.actor;
  const recorded = [
    created.specHash,
    created.inputs,
    created.engineVersion,
    created.release,
    author,
    completed.resultHash,
    completed.warnings,
  ];
  if (run.trail.some((entry) => entry.subject !== run.id || entryHash(entry) !== entry.hash))
    throw refusal(`an audit entry of run ${run.id} has been altered`);
  if (
    hashOf(recorded) !==
    hashOf([
      hashOf(run.spec),
      run.inputs,
      run.engineVersion,
      run.release,
      run.submittedBy,
      run.resultHash,
      run.warnings,
    ])
  )
    throw refusal(`run ${run.id} is not as its audit entries record it`);
  if (
    run.inputs.some(({ datasetId }) => !datasets.has(datasetId)) ||
    run.sources.some(({ runId, resultHash }) => results.get(runId) !== resultHash && !erased.includes(runId))
  )
    throw refusal(`an input of run ${run.id} is missing`);
}

export interface BundleSummary {
  readonly installation: string;
  readonly runId: string;
  readonly resultHash: string;
  readonly datasets: number;
  readonly runs: number;
  /** The public key that signed it; null for a bundle that is not signed. */
  readonly signedBy: string | null;
}

/** Holds every dataset and result against its hash, and every run against its audit entries. It needs no database.
 * With `signers`, one of those keys must have signed it. */
export async function verifyBundle(
  bytes: AsyncIterable<Uint8Array>,
  { mostBytes = Infinity, signers }: { mostBytes?: number; signers?: readonly string[] } = {},
): Promise<BundleSummary> {
  const [datasets, results] = [new Set<string>(), new Map<string, string>()];
  let header: Extract<BundleRecord, { type: 'highwater-bundle' }> | undefined;
  let dataset: { id: string; name: string; hash: Hash } | undefined;
  let run: (RunRecord & { digest: ResultDigest }) | undefined;
  let end: Extract<BundleRecord, { type: 'end' }> | undefined;
  const lines = createHash('sha256');
  for await (const next of readBundle(bytes, mostBytes, lines)) {
    if (end || (next.type === 'highwater-bundle') === (header !== undefined))
      throw refusal('its records are out of order');
    if (next.type === 'part' || next.type === 'rows') {
      const columns = next.type === 'rows' ? run?.columns[next.table] : undefined;
      const rows = next.type === 'rows' ? unpackRows(next) : [];
      if (next.type === 'part' && dataset) dataset.hash.update(Buffer.from(next.bytes, 'base64'));
      else if (next.type === 'rows' && columns?.length === rows[0].figures.length)
        run?.digest.add(next.table, columns, rows);
      else throw refusal('its records are out of order');
      continue;
    }
    if (dataset && dataset.hash.digest('hex') !== dataset.id)
      throw refusal(`${dataset.name} does not match its hash`);
    if (run && run.digest.finish(run.figures) !== run.resultHash)
      throw refusal(`the result of run ${run.id} does not match its hash`);
    [dataset, run] = [undefined, undefined];
    if (next.type === 'end') end = next;
    if (next.type === 'highwater-bundle') header = next;
    if (next.type === 'dataset') datasets.add((dataset = { ...next, hash: createHash('sha256') }).id);
    if (next.type === 'run') {
      checkRun(next, datasets, results, header?.erased);
      results.set(next.id, next.resultHash);
      run = { ...next, digest: new ResultDigest() };
      for (const table of ['policies', 'scenarios'] as const)
        if (next.columns[table]) run.digest.add(table, next.columns[table], []);
    }
  }
  const resultHash = header && results.get(header.runId);
  if (!header || !end || !resultHash) throw refusal('it is cut short');
  const signedBy = end.publicKey ?? null;
  if ((signedBy ?? end.signature) !== undefined && !isSigned('bundle', lines.digest('hex'), end))
    throw refusal('its signature does not match it');
  if (signers && !signers.includes(signedBy ?? ''))
    throw refusal(signedBy ? `it is signed by ${signedBy}, which is not a trusted key` : 'it is not signed');
  return {
    installation: header.installation,
    runId: header.runId,
    resultHash,
    datasets: datasets.size,
    runs: results.size,
    signedBy,
  };
}
