import { createHash, randomUUID } from 'node:crypto';
import { open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Source } from '#formats';

const PART_BYTES = 1024 * 1024;

/** Holds an upload on disk while it is checked. */
export async function withSpooled<T>(
  body: AsyncIterable<Uint8Array>,
  use: (upload: { id: string; size: number; open: Source['open'] }) => Promise<T>,
): Promise<T> {
  const path = join(tmpdir(), `highwater-upload-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  try {
    // A file with no name goes with the process, however that ends.
    await rm(path);
    const hash = createHash('sha256');
    let size = 0;
    for await (const chunk of body) {
      hash.update(chunk);
      size += chunk.length;
      await file.appendFile(chunk);
    }
    async function* parts(): AsyncIterable<Uint8Array> {
      for (let at = 0; at < size; at += PART_BYTES) {
        const part = Buffer.alloc(Math.min(PART_BYTES, size - at));
        await file.read(part, 0, part.length, at);
        yield part;
      }
    }
    return await use({ id: hash.digest('hex'), size, open: parts });
  } finally {
    await file.close();
  }
}
