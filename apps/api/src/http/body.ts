import { PayloadTooLargeException, RequestTimeoutException } from '@nestjs/common';
import type { Request } from 'express';
import { endsWithin } from '#platform';

/** The request's bytes. Bodies are read by their routes, so never before the caller is known. */
export async function* bodyOf(request: Request, limit: number): AsyncIterable<Buffer> {
  const tooLarge = (): Error =>
    new PayloadTooLargeException(`The body is over the limit of ${limit / 1024 / 1024} MB`);
  if (Number(request.headers['content-length']) > limit) throw tooLarge();
  const silenceMs = request.app.get('silence ms') as number;
  // The connection must outlive a refusal, to carry it.
  const chunks = request.iterator({ destroyOnReturn: false }) as AsyncIterator<Buffer, undefined>;
  try {
    for (let size = 0; ;) {
      const next = chunks.next();
      if (!(await endsWithin(silenceMs, next)))
        throw new RequestTimeoutException(`No more of the body came for ${silenceMs / 1000} seconds`);
      const { value: chunk } = await next;
      if (!chunk) return;
      size += chunk.length;
      if (size > limit) throw tooLarge();
      yield chunk;
    }
  } finally {
    chunks.return?.().catch(() => undefined);
  }
}
