import { GENESIS, entryHash, type ChainHead } from '../chain.js';
import type { AuditEntry } from '../entities.js';
import type { Repositories } from '../repositories/index.js';
import type { Report } from './problems.js';

type Trail = Map<string, AuditEntry[]>;

/** Names the first break only, since nothing after it can be vouched for. Gives the entries by subject. */
export async function verifyChain(
  tx: Repositories,
  earlier: ChainHead | undefined,
  report: Report,
): Promise<{ trail: Trail; entries: number }> {
  const trail: Trail = new Map();
  let [entries, previous, broken] = [0, GENESIS, false];
  let atEarlierHead = earlier?.seq === 0 ? GENESIS : undefined;
  for await (const entry of tx.audit.all()) {
    const cause = broken ? undefined : breakAt(entry, entries + 1, previous);
    if (cause) report('entry', String(entries + 1), cause);
    broken ||= cause !== undefined;
    [entries, previous] = [entries + 1, entry.hash];
    if (Number(entry.seq) === earlier?.seq) atEarlierHead = entry.hash;
    trail.set(entry.subject, [...(trail.get(entry.subject) ?? []), entry]);
  }
  if (earlier && earlier.installation !== (await tx.installationId()))
    report('head', String(earlier.seq), 'the head is of another installation');
  else if (earlier && atEarlierHead === undefined)
    report(
      'head',
      String(earlier.seq),
      'the trail has been shortened: it no longer reaches the exported head',
    );
  else if (earlier && atEarlierHead !== earlier.hash)
    report('head', String(earlier.seq), 'the trail has been rewritten at or before the exported head');
  return { trail, entries };
}

function breakAt(entry: AuditEntry, seq: number, previous: string): string | undefined {
  if (Number(entry.seq) !== seq) return `the entry has been removed: the next is number ${entry.seq}`;
  if (entry.previousHash !== previous)
    return 'the entry is out of order, or the one before it has been replaced';
  return entryHash(entry) === entry.hash ? undefined : 'the entry has been altered';
}
