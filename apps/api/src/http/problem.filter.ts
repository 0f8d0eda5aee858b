import { STATUS_CODES } from 'node:http';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { Response } from 'express';
import { InputError, NumericalError, type Fault } from '#errors';
import { Log } from '#platform';
import { isOutage } from '#store';
import type { SignedRequest } from '../access/permissions.js';
import { shownTo } from '../access/personal.js';

/** RFC 9457. */
export interface Problem {
  readonly type: 'about:blank';
  readonly title: string;
  readonly status: number;
  readonly detail: string;
  readonly faults?: readonly Fault[];
  readonly omittedFaults?: number;
}

function explain(
  error: unknown,
): Pick<Problem, 'status' | 'detail' | 'faults' | 'omittedFaults'> | undefined {
  if (error instanceof InputError)
    return { status: 422, detail: error.message, faults: error.faults, omittedFaults: error.omitted };
  if (error instanceof NumericalError) return { status: 422, detail: error.message };
  if (error instanceof HttpException) return { status: error.getStatus(), detail: error.message };
  if (isOutage(error)) return { status: 503, detail: 'The database is not available. Try again shortly' };
  return undefined;
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<SignedRequest>();
    const response = host.switchToHttp().getResponse<Response>();
    const known = explain(error);
    const fields = { method: request.method, path: request.path };
    if (!known && !response.closed) this.log.error('A request failed', error, fields);
    if (isOutage(error) && !response.closed) this.log.warn('A request found no database', error, fields);
    // Cutting the connection is the only way left to say that a stream is incomplete.
    if (response.headersSent) return void response.destroy();
    const body = known ?? { status: 500, detail: 'The server failed. Its log has the cause' };
    // A conflict may repeat a run's error.
    const detail = body.status === 409 ? shownTo(request.caller, { error: body.detail }).error : body.detail;
    const problem: Problem = {
      type: 'about:blank',
      title: STATUS_CODES[body.status] ?? 'Error',
      ...body,
      detail,
    };
    if (body.status === 401) response.setHeader('WWW-Authenticate', 'Bearer');
    if (body.status === 503) response.setHeader('Retry-After', 1);
    if (body.status === 408) response.setHeader('Connection', 'close');
    response.status(body.status).type('application/problem+json').send(JSON.stringify(problem));
  }
}
