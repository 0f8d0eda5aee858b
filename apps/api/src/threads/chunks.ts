// Stored chunks, for a task on another thread: an iterator cannot cross, so they go a few at a time.
import type { InputCatalogue } from '#runs';

type Catalogue = Pick<InputCatalogue, 'chunks'>;

export interface ChunksHost {
  readonly chunks: (range: Parameters<Catalogue['chunks']>[0]) => Promise<Uint8Array[]>;
}

const CHUNKS_A_CALL = 16;

export const hostingChunks = (catalogue: Catalogue): ChunksHost => ({
  async chunks(range) {
    const chunks: Uint8Array[] = [];
    for await (const chunk of catalogue.chunks(range)) chunks.push(chunk);
    return chunks;
  },
});

export const chunksFrom = (host: ChunksHost): Catalogue => ({
  async *chunks({ reading, first, count }) {
    for (let done = 0; done < count; done += CHUNKS_A_CALL)
      yield* await host.chunks({
        reading,
        first: first + done,
        count: Math.min(CHUNKS_A_CALL, count - done),
      });
  },
});
