import type { Socket } from 'node:net';
import pg from 'pg';

export interface ConnectionLimits {
  /** How long to wait for a connection, or for a server that is not at work on the query. */
  readonly timeoutMs: number;
  readonly connections: number;
}

const SILENT = 'Postgres has gone silent';
const KEEP_ALIVE_MS = 10_000;
const OWN_BACKEND = "pg_stat_activity WHERE pid = $1 AND usename = user AND application_name = 'highwater'";

/** What the driver keeps, and its types leave out. */
interface Internals {
  readonly readyForQuery?: boolean;
  readonly processID: number | null;
  readonly _ending: boolean;
}

/**
 * A connection that gives up on a server that has gone silent. A plain time-out could not tell that from a long query
 * or a wait for a lock, so a second connection asks the server whether it is still at work on this one.
 */
class WatchedClient extends pg.Client {
  private lastTraffic = -1;
  private asking = false;

  constructor(private readonly config: pg.ClientConfig = {}) {
    super(config);
    this.once('connect', () => {
      const timer = setInterval(() => void this.check(), (config.connectionTimeoutMillis ?? 0) / 2).unref();
      this.once('end', () => clearInterval(timer));
    });
  }

  private get socket(): Socket {
    return this.connection.stream as Socket;
  }

  private traffic(): number {
    return this.socket.bytesRead + this.socket.bytesWritten;
  }

  private async check(): Promise<void> {
    const { readyForQuery, processID, _ending: ending } = this as unknown as Internals;
    const [before, now] = [this.lastTraffic, this.traffic()];
    this.lastTraffic = now;
    if (before !== now || this.asking || (readyForQuery && !ending)) return;
    if (ending) return void this.socket.destroy();

    this.asking = true;
    const { connectionTimeoutMillis: query_timeout, password } = this.config;
    const second = new pg.Client({ ...this.config, password, query_timeout }).on('error', () => undefined);
    const giveUp = (): boolean => this.traffic() === now && Boolean(this.socket.destroy(new Error(SILENT)));
    try {
      await second.connect();
      const atWork = await second.query(
        `SELECT FROM ${OWN_BACKEND} AND state = 'active' AND wait_event_type IS DISTINCT FROM 'Client'`,
        [processID],
      );
      // An answer that the server has only just sent needs its turn to be read.
      await second.query('SELECT');
      // The server may not know that the connection is lost, and would keep its locks.
      if (atWork.rowCount === 0 && giveUp())
        await second.query(`SELECT pg_terminate_backend(pid) FROM ${OWN_BACKEND}`, [processID]);
    } catch {
      giveUp();
    } finally {
      this.asking = false;
      void second.end();
    }
  }
}

/** For every pool of connections to Postgres, the queue's included. */
export const poolOptions = ({ timeoutMs, connections }: ConnectionLimits): pg.PoolConfig => ({
  Client: WatchedClient,
  application_name: 'highwater',
  max: connections,
  connectionTimeoutMillis: timeoutMs,
  keepAlive: true,
  keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
});

/** SQLSTATEs that blame the statement or its data, and so would recur. 42501, a withdrawn privilege, is not one. */
const OUR_FAULT = /^(?:0A|2[123]|42(?!501)|54)/;
const NETWORK = /^E(?:CONN\w+|PIPE|TIMEDOUT|HOST\w+|NET\w+|NOTFOUND|AI_AGAIN|ADDRNOTAVAIL)$/;
/** The driver and TypeORM give these no code. */
const LOST = new RegExp(
  `^(?:${SILENT}|Connection terminated|timeout exceeded when trying to connect|timeout expired|Query read timeout|Client (?:has encountered a connection error|was closed)|Query runner already released)`,
);

/** Whether an error is the fault of the database or the way to it, so that the same work may succeed later. */
export function isOutage(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { driverError, code = '' } = error as { driverError?: unknown; code?: string };
  if (driverError) return isOutage(driverError);
  if (error instanceof pg.DatabaseError) return !OUR_FAULT.test(code);
  return NETWORK.test(code) || LOST.test(error.message);
}
