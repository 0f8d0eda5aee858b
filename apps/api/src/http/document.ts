import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { ApiBody, type ApiBodyOptions } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import { Threads } from '../threads/threads.service.js';
import { bodyOf } from './body.js';

const MOST_DOCUMENT_BYTES = 1024 * 1024;

@Injectable()
export class Documents {
  constructor(private readonly threads: Threads) {}

  /** A JSON or YAML body, read as the command reads a file: repeated keys are refused and the indices keep their order. */
  async of(request: Request, ifEmpty?: object): Promise<unknown> {
    const bytes = await buffer(bodyOf(request, MOST_DOCUMENT_BYTES));
    return bytes.length === 0 && ifEmpty ? ifEmpty : this.threads.run('document', bytes);
  }
}

const undescribed: (() => unknown)[] = [];

/** Takes effect at `describeDocuments`: converting the schemas is slow, and only the OpenAPI document needs it. */
export const ApiDocument =
  (schema: z.ZodType): MethodDecorator =>
  (...method) => {
    undescribed.push(() =>
      ApiBody({ schema: z.toJSONSchema(schema, { io: 'input' }) } as ApiBodyOptions)(...method),
    );
  };

export function describeDocuments(): void {
  for (const describe of undescribed.splice(0)) describe();
}
