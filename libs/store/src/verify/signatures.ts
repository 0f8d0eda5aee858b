import type { EntityManager } from 'typeorm';
import type { ChainHead } from '../chain.js';
import { Approval, type AuditEntry } from '../entities.js';
import type { Repositories } from '../repositories/index.js';
import { approvalStatement, isSigned } from '../signature.js';
import type { Report } from './problems.js';

/** Checks the exported head's signature and each approval's. Gives the keys that signed the approvals. */
export async function verifySignatures(
  tx: Repositories,
  manager: EntityManager,
  trail: ReadonlyMap<string, readonly AuditEntry[]>,
  { head, signers }: { head?: ChainHead; signers?: readonly string[] },
  report: Report,
): Promise<string[]> {
  const isStranger = (publicKey = ''): boolean => signers !== undefined && !signers.includes(publicKey);
  const STRANGER = 'it is not signed by a key that was named';
  if (head) {
    const { publicKey, signature, ...statement } = head;
    if (signature !== undefined && !isSigned('head', statement, head))
      report('head', String(head.seq), 'its signature does not match it');
    else if (isStranger(signature && publicKey)) report('head', String(head.seq), STRANGER);
  }

  const [installation, found] = [await tx.installationId(), new Set<string>()];
  for (const approval of await manager.find(Approval, { order: { seq: 'ASC' } })) {
    const { runId, attestation } = approval;
    const entry = trail.get(runId)?.find(({ action }) => action === 'run.approved');
    // The head vouches for what came before it, such as the unsigned approvals of release 0.1.0.
    const vouchedFor = head && entry && Number(entry.seq) <= head.seq;
    if (
      attestation &&
      !isSigned('approval', approvalStatement(installation, approval, attestation), attestation)
    )
      report('approval', runId, 'its signature does not match it');
    else if (!vouchedFor && isStranger(attestation?.publicKey)) report('approval', runId, STRANGER);
    if (attestation) found.add(attestation.publicKey);
  }
  return [...found];
}
