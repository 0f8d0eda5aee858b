import { destination, pino, stdTimeFunctions, type Logger } from 'pino';
import { messageOf } from '#errors';

/** JSON lines on standard error. */
export class Log {
  private readonly logger: Logger;

  constructor(level: string) {
    const formatters = { level: (label: string) => ({ level: label }) };
    this.logger = pino(
      { level, formatters, timestamp: stdTimeFunctions.isoTime },
      destination({ dest: 2, sync: true }),
    );
  }

  info(message: string, fields: object = {}): void {
    this.logger.info(fields, message);
  }

  /** Only an error's text is logged: drivers hang query parameters and credentials on the object. */
  warn(message: string, error: unknown, fields: object = {}): void {
    this.logger.warn({ ...fields, error: messageOf(error) }, message);
  }

  error(message: string, error: unknown, fields: object = {}): void {
    this.logger.error(
      { ...fields, error: messageOf(error), stack: (error as Error | undefined)?.stack },
      message,
    );
  }
}
