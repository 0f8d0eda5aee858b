import { destination, pino, stdTimeFunctions, type DestinationStream, type Logger } from 'pino';
import { messageOf } from '#errors';

const MOST_REPEATS = 20;
const WINDOW_MS = 60_000;

/** JSON lines on standard error. A warning or an error is written only so often, so give it a fixed `message`. */
export class Log {
  private readonly logger: Logger;
  private readonly repeats = new Map<string, number>();

  constructor(level: string, stream: DestinationStream = destination({ dest: 2, sync: true })) {
    const formatters = { level: (label: string) => ({ level: label }) };
    this.logger = pino({ level, formatters, timestamp: stdTimeFunctions.isoTime }, stream);
  }

  info(message: string, fields: object = {}): void {
    this.logger.info(fields, message);
  }

  /** Only an error's text is logged: drivers hang query parameters and credentials on the object. */
  warn(message: string, error: unknown, fields: object = {}): void {
    if (this.admits('warn', message)) this.logger.warn({ ...fields, error: messageOf(error) }, message);
  }

  error(message: string, error: unknown, fields: object = {}): void {
    const stack = (error as Error | undefined)?.stack;
    if (this.admits('error', message))
      this.logger.error({ ...fields, error: messageOf(error), stack }, message);
  }

  private admits(level: 'warn' | 'error', message: string): boolean {
    const count = (this.repeats.get(message) ?? 0) + 1;
    this.repeats.set(message, count);
    if (count === 1)
      setTimeout(() => {
        const omitted = (this.repeats.get(message) ?? 0) - MOST_REPEATS;
        this.repeats.delete(message);
        if (omitted > 0) this.logger[level]({ omitted }, message);
      }, WINDOW_MS).unref();
    return count <= MOST_REPEATS;
  }
}
