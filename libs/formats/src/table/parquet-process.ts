// The Parquet library believes the counts in a file, so a damaged one can make it loop or fill the heap. It therefore
// runs in a process of its own, under limits of memory and time.
import { spawn } from 'node:child_process';
import { on } from 'node:events';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type * as Parquet from 'hyparquet';
import type * as Compressors from 'hyparquet-compressors';

export interface Limits {
  readonly heapMegabytes: number;
  /** For each step: the description, or a batch of rows. */
  readonly seconds: number;
}

/** The description comes first, and then batches of rows. */
export type Step =
  | {
      readonly columns: { name: string; single: boolean }[];
      readonly rowCount: number;
      readonly unpackedBytes: number;
    }
  | { readonly rows: unknown[][] };

type Reply = IteratorResult<Step, void> | { readonly error: string };

/** The whole program of the other process, which is given as its text. It may use nothing else from this file. */
function decode(libraries: readonly string[]): void {
  async function* steps(bytes: Uint8Array): AsyncGenerator<Step, void> {
    const parquet = (await import(libraries[0])) as typeof Parquet;
    const { compressors } = (await import(libraries[1])) as typeof Compressors;
    const file = new Uint8Array(bytes).buffer;
    const metadata = parquet.parquetMetadata(file);
    const chunks = metadata.row_groups.flatMap((group) => group.columns);
    yield {
      columns: parquet
        .parquetSchema(metadata)
        .children.map(({ element }) => ({ name: element.name, single: element.type === 'FLOAT' })),
      rowCount: Number(metadata.num_rows),
      unpackedBytes: chunks.reduce(
        (sum, chunk) => sum + Number(chunk.meta_data?.total_uncompressed_size ?? 0),
        0,
      ),
    };
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      let rows: unknown[][] = [];
      await parquet.parquetRead({
        file,
        metadata,
        compressors,
        rowStart,
        rowEnd,
        onComplete: (read: unknown[][]) => (rows = read),
      });
      for (let at = 0; at < rows.length; at += 2000) yield { rows: rows.slice(at, at + 2000) };
      rowStart = rowEnd;
    }
  }
  let running: AsyncGenerator<Step, void> | undefined;
  process.on('message', (bytes: Uint8Array) => {
    running ??= steps(bytes);
    void running.next().then(
      (step) => process.send?.(step),
      (error: Error) => process.send?.({ error: error.message }),
    );
  });
}

/** Throws an Error whose message completes "the file cannot be read: …". */
export async function* parquetSteps(
  bytes: Uint8Array,
  { heapMegabytes, seconds }: Limits,
): AsyncGenerator<Step> {
  const require = createRequire(import.meta.url);
  const libraries = ['hyparquet', 'hyparquet-compressors'].map(
    (name) => pathToFileURL(require.resolve(name)).href,
  );
  const program = `(${decode.toString()})(${JSON.stringify(libraries)})`;
  const child = spawn(process.execPath, [`--max-old-space-size=${heapMegabytes}`, '--eval', program], {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    serialization: 'advanced',
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  const ended = new AbortController();
  child.once('close', () => ended.abort());
  const replies = on(child, 'message', { signal: ended.signal }) as AsyncIterator<Reply[], never>;
  try {
    for (let request: Uint8Array | string = bytes; ; request = 'more') {
      const timer = setTimeout(() => child.kill('SIGKILL'), 1000 * seconds);
      // A failure to send shows as the end of the process.
      child.send(request, () => undefined);
      const next = await replies
        .next()
        .catch((error: unknown) => {
          if (!ended.signal.aborted) throw error;
          throw new Error(`a group of its rows needs over ${heapMegabytes} MB or ${seconds} seconds`);
        })
        .finally(() => clearTimeout(timer));
      const [reply] = next.value;
      if ('error' in reply) throw new Error(reply.error);
      if (reply.done) return;
      yield reply.value;
    }
  } finally {
    child.kill('SIGKILL');
  }
}
