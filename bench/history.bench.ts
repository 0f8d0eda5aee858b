import { randomUUID } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Settings, openDatabase } from '#platform';
import type { Store } from '#store';
import { printTable, type Benchmark } from './benchmark.js';

const RUNS = 50;
const POLICIES = 200_000;
const QUERIES = 200;

/** Rows of made-up figures, written by the database itself. The index is built afterwards, which is quicker. */
async function fill(store: Store): Promise<void> {
  const [{ indexdef }] = await store.source.query<{ indexdef: string }[]>(
    "SELECT indexdef FROM pg_indexes WHERE indexname = 'policy_results_policy'",
  );
  await store.source.query('DROP INDEX policy_results_policy');
  for (let run = 0; run < RUNS; run++) {
    const id = randomUUID();
    const facts = {
      id,
      kind: 'valuation',
      spec: {},
      inputs: [],
      sources: [],
      warnings: [],
      engineVersion: '1',
    };
    await store.runs.create(
      { ...facts, replayOf: null, idempotencyKey: null, submittedBy: 'benchmark' },
      { basis: {}, shards: [] },
    );
    await store.source.query(
      "INSERT INTO policy_results SELECT $1, n, 'P' || n, array_fill(n::float8, ARRAY[9]) FROM generate_series(0, $2 - 1) n",
      [id, POLICIES],
    );
    await store.results.add({ runId: id, figures: {}, columns: {}, hash: '' });
  }
  await store.source.query(`${indexdef}; ANALYZE`);
}

const history: Benchmark = {
  name: 'history',
  description: `one policy's history among ${RUNS} runs of ${POLICIES} policies (needs 3 GB of disk)`,
  async run() {
    const home = await mkdtemp(join(tmpdir(), 'highwater-bench-'));
    const database = await openDatabase(new Settings({ HIGHWATER_HOME: home }));
    try {
      const { store } = database;
      await fill(store);
      const failures = new Set<string>();
      const times: number[] = [];
      for (let query = 0; query < QUERIES; query++) {
        const policy = (query * 7919) % POLICIES;
        const start = performance.now();
        const { items } = await store.results.policyHistory([`P${policy}`], { limit: 100 });
        times.push(performance.now() - start);
        if (items.length !== RUNS || items.some(({ figures }) => figures[0] !== policy))
          failures.add('a history is wrong');
      }
      const plan = await store.source.query<unknown[]>(
        "EXPLAIN SELECT figures FROM policy_results WHERE id = 'P1'",
      );
      if (!JSON.stringify(plan).includes('policy_results_policy'))
        failures.add('the history does not come from the index');
      times.sort((a, b) => a - b);
      printTable([
        ['Stored rows', 'Median ms', '99th percentile ms'],
        [
          (RUNS * POLICIES).toLocaleString('en-US'),
          times[QUERIES / 2].toFixed(1),
          times[QUERIES * 0.99 - 1].toFixed(1),
        ],
      ]);
      return [...failures];
    } finally {
      await database.close();
      await rm(home, { recursive: true });
    }
  },
};

export default history;
