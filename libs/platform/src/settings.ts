import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '#errors';

const url = (protocol: RegExp, example: string): z.ZodOptional<z.ZodString> =>
  z.string().regex(protocol, `must be an address such as ${example}`).optional();

const positive = (fallback: number): z.ZodDefault<z.ZodCoercedNumber> =>
  z.coerce.number('must be a number').positive('must be above zero').default(fallback);

const environment = z.object({
  DATABASE_URL: url(/^postgres(ql)?:\/\//, 'postgres://user:password@host:5432/database'),
  REDIS_URL: url(/^rediss?:\/\//, 'redis://host:6379'),
  HIGHWATER_HOME: z.string().optional(),
  HIGHWATER_LOG_LEVEL: z.enum(['silent', 'error', 'warn', 'info', 'debug']).optional(),
  HIGHWATER_LOCK_SECONDS: positive(30),
  HIGHWATER_RECONCILE_SECONDS: positive(10),
  HIGHWATER_MAX_UPLOAD_MB: positive(2048),
});

export class Settings {
  readonly databaseUrl?: string;
  readonly redisUrl?: string;
  readonly home: string;
  readonly logLevel?: string;
  /** How long a silent worker keeps a shard before another may take it. */
  readonly lockMs: number;
  readonly reconcileMs: number;
  readonly maxUploadBytes: number;

  constructor(env: NodeJS.ProcessEnv = process.env) {
    const parsed = environment.safeParse(
      Object.fromEntries(Object.entries(env).filter(([, value]) => value)),
    );
    if (!parsed.success)
      throw new InputError(
        parsed.error.issues.map(({ path, message }) => ({ path: path.join('.'), cause: message })),
      );
    const { data } = parsed;
    this.databaseUrl = data.DATABASE_URL;
    this.redisUrl = data.REDIS_URL;
    this.home = resolve(data.HIGHWATER_HOME ?? join(homedir(), '.highwater'));
    this.logLevel = data.HIGHWATER_LOG_LEVEL;
    this.lockMs = Math.ceil(data.HIGHWATER_LOCK_SECONDS * 1000);
    this.reconcileMs = Math.ceil(data.HIGHWATER_RECONCILE_SECONDS * 1000);
    this.maxUploadBytes = data.HIGHWATER_MAX_UPLOAD_MB * 1024 * 1024;
  }
}
