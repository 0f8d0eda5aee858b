import { PayloadTooLargeException } from '@nestjs/common';
import type { Request } from 'express';

/** The request's bytes. Bodies are read by their routes, so never before the caller is known. */
export async function* bodyOf(request: Request, limit: number): AsyncIterable<Buffer> {
  const tooLarge = (): Error =>
    new PayloadTooLargeException(`The body is over the limit of ${limit / 1024 / 1024} MB`);
  if (Number(request.headers['content-length']) > limit) throw tooLarge();
  let size = 0;
  // The connection must outlive a refusal, to carry it.
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > limit) throw tooLarge();
    yield chunk;
  }
}
