import { And, LessThan, MoreThan, MoreThanOrEqual, type EntityManager } from 'typeorm';
import { GENESIS, entryHash } from '../chain.js';
import { AuditEntry } from '../entities.js';
import { before, toPage, type Page, type PageRequest } from '../page.js';

export interface AuditFilter {
  readonly subject?: string;
  readonly action?: string;
  readonly actor?: string;
  readonly from?: Date;
  /** Not included. */
  readonly to?: Date;
}

const ENTRIES_A_QUERY = 2000;

export class AuditRepository {
  constructor(private readonly manager: EntityManager) {}

  /** Call it last in the transaction that makes the change: it holds the chain's lock until that ends. */
  async record(
    actor: string,
    action: string,
    subject: string,
    facts: object | ((at: Date) => object) = {},
  ): Promise<AuditEntry> {
    if (!this.manager.queryRunner?.isTransactionActive)
      throw new Error('An audit entry is written in a transaction');
    // A process that froze while it held the lock would otherwise stop every other.
    await this.manager.query(
      "SELECT set_config('idle_in_transaction_session_timeout', '15s', true), pg_advisory_xact_lock(hashtext('highwater audit'))",
    );
    const [{ at }] = await this.manager.query<{ at: Date }[]>('SELECT clock_timestamp() AS at');
    const { seq, hash: previousHash } = await this.head();
    const details = typeof facts === 'function' ? (facts as (at: Date) => object)(at) : facts;
    const entry = { seq: String(seq + 1), at, actor, action, subject, details, previousHash };
    const chained = { ...entry, hash: entryHash(entry) };
    await this.manager.insert(AuditEntry, chained);
    return chained;
  }

  async head(): Promise<{ seq: number; hash: string }> {
    const [last] = await this.manager.query<AuditEntry[]>(
      'SELECT seq, hash FROM audit_entries ORDER BY seq DESC LIMIT 1',
    );
    return { seq: Number(last?.seq ?? 0), hash: last?.hash ?? GENESIS };
  }

  async list(
    page: PageRequest,
    { subject, action, actor, from, to }: AuditFilter = {},
  ): Promise<Page<AuditEntry>> {
    const period = [from && MoreThanOrEqual(from), to && LessThan(to)].filter((bound) => bound !== undefined);
    const rows = await this.manager.find(AuditEntry, {
      where: {
        ...before(page),
        ...(subject !== undefined && { subject }),
        ...(action !== undefined && { action }),
        ...(actor !== undefined && { actor }),
        ...(period.length > 0 && { at: And(...period) }),
      },
      order: { seq: 'DESC' },
      take: page.limit + 1,
    });
    return toPage(rows, page.limit, ({ seq }) => seq);
  }

  /** Oldest first. */
  async *all(): AsyncIterable<AuditEntry> {
    for (let after: string | undefined; ;) {
      const where = after === undefined ? {} : { seq: MoreThan(after) };
      const rows = await this.manager.find(AuditEntry, {
        where,
        order: { seq: 'ASC' },
        take: ENTRIES_A_QUERY,
      });
      yield* rows;
      if (rows.length < ENTRIES_A_QUERY) return;
      after = rows[rows.length - 1].seq;
    }
  }
}
