import type { ChainHead } from '../chain.js';
import type { AuditEntry } from '../entities.js';
import { hashOf } from '../hash.js';
import type { Repositories } from '../repositories/index.js';
import { basisStatement, isSigned } from '../signature.js';
import type { Report } from './problems.js';

const recorded = (entry?: AuditEntry): string =>
  hashOf(entry ? [entry.actor, entry.at, entry.details] : null);

/** Holds each version of a basis, and its approval, against the trail. Gives the keys that signed the approvals. */
export async function verifyBases(
  tx: Repositories,
  take: (subject: string) => AuditEntry[],
  { head, signers }: { head?: ChainHead; signers?: readonly string[] },
  report: Report,
): Promise<string[]> {
  const [installation, keys] = [await tx.installationId(), [] as string[]];
  for (const { approval, ...basis } of await tx.bases.all()) {
    const { id, addedBy, addedAt, ...facts } = basis;
    const [added, approved]: (AuditEntry | undefined)[] = take(id);
    const which = `version ${basis.version} of the basis "${basis.name}"`;
    if (recorded(added) !== hashOf([addedBy, addedAt, facts]))
      report('basis', id, `${which} is not as recorded`);
    if (
      recorded(approved) !==
      hashOf(approval && [approval.approvedBy, approval.approvedAt, { attestation: approval.attestation }])
    )
      report('basis', id, `the approval of ${which} is not as recorded`);
    if (!approval) continue;
    const { attestation } = approval;
    const vouchedFor = head && approved && Number(approved.seq) <= head.seq;
    if (!isSigned('basis', basisStatement(installation, basis, approval, attestation), attestation))
      report('basis', id, `the signature on ${which} does not match it`);
    else if (!vouchedFor && signers && !signers.includes(attestation.publicKey))
      report('basis', id, `${which} is not signed by a key that was named`);
    keys.push(attestation.publicKey);
  }
  return keys;
}
