import { buffer } from 'node:stream/consumers';
import { ApiBody, type ApiBodyOptions } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import { parseDocument } from '#formats';
import { bodyOf } from './body.js';

const MOST_DOCUMENT_BYTES = 1024 * 1024;

/** A JSON or YAML body, read as the command reads a file: repeated keys are refused and the indices keep their order. */
export async function documentOf(request: Request, ifEmpty?: object): Promise<unknown> {
  const bytes = await buffer(bodyOf(request, MOST_DOCUMENT_BYTES));
  return bytes.length === 0 && ifEmpty ? ifEmpty : parseDocument('request', bytes);
}

export const ApiDocument = (schema: z.ZodType): MethodDecorator =>
  ApiBody({ schema: z.toJSONSchema(schema, { io: 'input' }) } as ApiBodyOptions);
