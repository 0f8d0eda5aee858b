import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { homeFolder } from '#embedded';
import { InputError, messageOf } from '#errors';
import { KERNEL_CHOICES, type KernelSettings } from '#native';
import { ROLES, SigningKey, type Role } from '#store';
import { timerMs } from './deadline.js';

const url = (protocol: RegExp, example: string): z.ZodOptional<z.ZodString> =>
  z.string().regex(protocol, `must be an address such as ${example}`).optional();

const positive = (fallback: number): z.ZodDefault<z.ZodCoercedNumber> =>
  z.coerce.number('must be a number').positive('must be above zero').default(fallback);

/** Signing keys may come over plain HTTP only from this machine. */
export const SECURE = /^(https:\/\/|http:\/\/(127\.0\.0\.1|localhost)(:\d+)?(\/|$))/;

const flag = z.stringbool('must be true or false').default(false);

/** Public keys, with commas between them. */
export const publicKeys = z
  .string()
  .regex(
    /^[0-9a-f]{64}(?:,[0-9a-f]{64})*$/,
    'must be public keys of 64 hexadecimal digits, with commas between them',
  )
  .transform((text) => text.split(','));

/** JSON, since the name of a group may hold any mark. */
const roleMap = z
  .string()
  .transform((text): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      return text;
    }
  })
  .pipe(z.record(z.string(), z.enum(ROLES), 'must be JSON, such as {"valuation-team":"actuary"}'));

export interface OidcSettings {
  readonly issuer: string;
  readonly audience: string;
  readonly rolesClaim: string;
  /** The provider's names for roles or groups, and ours. Without it, they must be ours. */
  readonly roleMap?: Readonly<Record<string, Role>>;
  readonly personClaim: string;
  readonly accessTokensOnly: boolean;
  /** The console's, if it signs in by redirect. */
  readonly clientId?: string;
  readonly scope: string;
}

function signingKeyIn(file: string): SigningKey {
  try {
    return new SigningKey(readFileSync(file, 'utf8'));
  } catch (error) {
    const cause = `${file} cannot be used as an Ed25519 private key in PEM: ${messageOf(error)}`;
    throw new InputError({ path: 'HIGHWATER_SIGNING_KEY_FILE', cause });
  }
}

const environment = z
  .object({
    DATABASE_URL: url(/^postgres(ql)?:\/\//, 'postgres://user:password@host:5432/database'),
    REDIS_URL: url(/^rediss?:\/\//, 'redis://host:6379'),
    HIGHWATER_REDIS_SENTINELS: z
      .string()
      .regex(/^[^\s,]+:\d+(?:, ?[^\s,]+:\d+)*$/, 'must be a list such as one:26379,two:26379')
      .optional(),
    HIGHWATER_REDIS_SENTINEL_PASSWORD: z.string().optional(),
    HIGHWATER_DATABASE_CONNECTIONS: z.coerce
      .number('must be a number')
      .int()
      .min(2, 'must be at least 2')
      .optional(),
    HIGHWATER_TIMEOUT_SECONDS: positive(30),
    HIGHWATER_SHARD_SECONDS: positive(3600),
    HIGHWATER_DRAIN_SECONDS: positive(100),
    HIGHWATER_RESUME_DAYS: positive(7),
    HIGHWATER_PROXIES: z.coerce.number('must be a number').int().min(0).default(0),
    HIGHWATER_HOME: z.string().optional(),
    HIGHWATER_KERNEL: z.enum(KERNEL_CHOICES, 'must be auto, native or portable').default('auto'),
    HIGHWATER_COMPILER: z.string().optional(),
    HIGHWATER_INSTRUCTIONS: z.enum(['avx512', 'avx2', 'neon'], 'must be avx512, avx2 or neon').optional(),
    HIGHWATER_LOG_LEVEL: z.enum(['silent', 'error', 'warn', 'info', 'debug']).optional(),
    HIGHWATER_LOCK_SECONDS: positive(30),
    HIGHWATER_RECONCILE_SECONDS: positive(10),
    HIGHWATER_MAX_UPLOAD_MB: positive(2048),
    HIGHWATER_MAX_POLICIES: positive(10_000_000),
    HIGHWATER_MAX_WORK: positive(1e14),
    HIGHWATER_REQUESTS_A_MINUTE: positive(6000),
    HIGHWATER_OIDC_ISSUER: url(SECURE, 'https://login.example.com'),
    HIGHWATER_OIDC_AUDIENCE: z.string().optional(),
    HIGHWATER_OIDC_ROLES_CLAIM: z.string().default('roles'),
    HIGHWATER_OIDC_ROLE_MAP: roleMap.optional(),
    HIGHWATER_OIDC_PERSON_CLAIM: z.string().default('preferred_username'),
    HIGHWATER_OIDC_ACCESS_TOKENS_ONLY: flag,
    HIGHWATER_OIDC_CLIENT_ID: z.string().optional(),
    HIGHWATER_OIDC_SCOPE: z.string().default('openid profile'),
    HIGHWATER_STRICT_APPROVAL: flag,
    HIGHWATER_SIGNING_KEY_FILE: z.string().optional(),
    HIGHWATER_TRUSTED_SIGNERS: publicKeys.optional(),
    HIGHWATER_PSEUDONYM_KEY: z.string().min(32, 'must be at least 32 characters').optional(),
  })
  .refine((env) => !env.HIGHWATER_REDIS_SENTINELS || env.REDIS_URL, {
    path: ['REDIS_URL'],
    message: 'is required with sentinels, and names the master: redis://NAME',
  })
  .refine((env) => !env.HIGHWATER_OIDC_ISSUER || env.HIGHWATER_OIDC_AUDIENCE, {
    path: ['HIGHWATER_OIDC_AUDIENCE'],
    message: 'is required with an issuer, or tokens meant for other services would be accepted',
  });

export class Settings {
  readonly databaseUrl?: string;
  readonly redisUrl?: string;
  /** With these, the host of `redisUrl` is the name that they know the master by. */
  readonly sentinels?: { readonly addresses: readonly string[]; readonly password?: string };
  readonly connections?: number;
  /** How long a server, or a caller in mid-upload, may stay silent. */
  readonly timeoutMs: number;
  /** How long a shard of ordinary size may compute. */
  readonly shardMs: number;
  /** How long a process that is told to stop waits for its shards and requests. */
  readonly drainMs: number;
  /** How long a failed or cancelled run keeps its finished shards. */
  readonly resumeMs: number;
  /** How many reverse proxies stand before the API. */
  readonly proxies: number;
  readonly home: string;
  readonly kernel: KernelSettings;
  readonly logLevel?: string;
  /** How long a silent worker keeps a shard before another may take it. */
  readonly lockMs: number;
  readonly reconcileMs: number;
  readonly maxUploadBytes: number;
  readonly maxPolicies: number;
  /** In one stage of a run, in policy-scenario-months. */
  readonly maxWork: number;
  readonly requestsAMinute: number;
  readonly oidc?: OidcSettings;
  /** An approver must be a named person, whose identity the author did not issue. */
  readonly strictApproval: boolean;
  readonly signingKey?: SigningKey;
  /** If given, a bundle is imported only if one of these keys, or the installation's own, has signed it. */
  readonly trustedSigners?: readonly string[];
  readonly pseudonymKey?: string;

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
    const addresses = data.HIGHWATER_REDIS_SENTINELS?.split(/, ?/);
    this.sentinels = addresses && { addresses, password: data.HIGHWATER_REDIS_SENTINEL_PASSWORD };
    this.connections = data.HIGHWATER_DATABASE_CONNECTIONS;
    this.timeoutMs = timerMs(data.HIGHWATER_TIMEOUT_SECONDS);
    this.shardMs = timerMs(data.HIGHWATER_SHARD_SECONDS);
    this.drainMs = timerMs(data.HIGHWATER_DRAIN_SECONDS);
    this.resumeMs = data.HIGHWATER_RESUME_DAYS * 86_400_000;
    this.proxies = data.HIGHWATER_PROXIES;
    this.home = homeFolder(data.HIGHWATER_HOME);
    this.kernel = {
      choice: data.HIGHWATER_KERNEL,
      compiler: data.HIGHWATER_COMPILER,
      instructions: data.HIGHWATER_INSTRUCTIONS,
      folder: join(this.home, 'kernels'),
    };
    this.logLevel = data.HIGHWATER_LOG_LEVEL;
    this.lockMs = timerMs(data.HIGHWATER_LOCK_SECONDS);
    this.reconcileMs = timerMs(data.HIGHWATER_RECONCILE_SECONDS);
    this.maxUploadBytes = data.HIGHWATER_MAX_UPLOAD_MB * 1024 * 1024;
    this.maxPolicies = data.HIGHWATER_MAX_POLICIES;
    this.maxWork = data.HIGHWATER_MAX_WORK;
    this.requestsAMinute = Math.ceil(data.HIGHWATER_REQUESTS_A_MINUTE);
    this.strictApproval = data.HIGHWATER_STRICT_APPROVAL;
    if (data.HIGHWATER_SIGNING_KEY_FILE) this.signingKey = signingKeyIn(data.HIGHWATER_SIGNING_KEY_FILE);
    this.trustedSigners = data.HIGHWATER_TRUSTED_SIGNERS;
    this.pseudonymKey = data.HIGHWATER_PSEUDONYM_KEY;
    if (data.HIGHWATER_OIDC_ISSUER && data.HIGHWATER_OIDC_AUDIENCE)
      this.oidc = {
        issuer: data.HIGHWATER_OIDC_ISSUER,
        audience: data.HIGHWATER_OIDC_AUDIENCE,
        rolesClaim: data.HIGHWATER_OIDC_ROLES_CLAIM,
        roleMap: data.HIGHWATER_OIDC_ROLE_MAP,
        personClaim: data.HIGHWATER_OIDC_PERSON_CLAIM,
        accessTokensOnly: data.HIGHWATER_OIDC_ACCESS_TOKENS_ONLY,
        clientId: data.HIGHWATER_OIDC_CLIENT_ID,
        scope: data.HIGHWATER_OIDC_SCOPE,
      };
  }

  /** Refuses a plan that is over the limit. */
  withinLimit<Shards extends readonly { work: number }[]>(shards: Shards): Shards {
    const work = shards.reduce((sum, shard) => sum + shard.work, 0);
    if (work <= this.maxWork) return shards;
    const [asked, most] = [work, this.maxWork].map((amount) => amount.toPrecision(2));
    throw new InputError(
      `The run needs about ${asked} policy-scenario-months of work, and the limit is ${most} (HIGHWATER_MAX_WORK)`,
    );
  }
}
