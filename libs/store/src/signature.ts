// Ed25519 over the canonical JSON of { purpose, statement }. Keys and signatures are written in hexadecimal.
import { createPrivateKey, createPublicKey, sign, verify, type KeyObject } from 'node:crypto';
import type { Approval, Attestation, BasisApproval, BasisVersion } from './entities.js';
import { canonicalJson } from './hash.js';

export interface Signature {
  readonly publicKey: string;
  readonly signature: string;
}

/** It is signed too, so that a signature on one thing cannot pass for one on another. */
type Purpose = 'head' | 'bundle' | 'approval' | 'basis';

const messageOf = (purpose: Purpose, statement: unknown): Buffer =>
  Buffer.from(canonicalJson({ purpose, statement }));

export class SigningKey {
  readonly publicKey: string;
  private readonly key: KeyObject;

  constructor(pem: string) {
    this.key = createPrivateKey(pem);
    if (this.key.asymmetricKeyType !== 'ed25519') throw new Error('it is not an Ed25519 key');
    const { x = '' } = createPublicKey(this.key).export({ format: 'jwk' });
    this.publicKey = Buffer.from(x, 'base64url').toString('hex');
  }

  sign(purpose: Purpose, statement: unknown): Signature {
    const signature = sign(null, messageOf(purpose, statement), this.key).toString('hex');
    return { publicKey: this.publicKey, signature };
  }
}

export function isSigned(purpose: Purpose, statement: unknown, signed: Partial<Signature>): boolean {
  const { publicKey = '', signature = '' } = signed;
  try {
    const x = Buffer.from(publicKey, 'hex').toString('base64url');
    const key = createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' });
    return verify(null, messageOf(purpose, statement), key, Buffer.from(signature, 'hex'));
  } catch {
    return false;
  }
}

export type Approver = Omit<Attestation, keyof Signature>;

/** What an approval's signature covers. Signatures are stored for ever, so it may never change. */
export function approvalStatement(
  installation: string,
  approval: Omit<Approval, 'seq' | 'attestation'>,
  { person, issuedBy, issuedByAuthor }: Approver,
): object {
  const { runId, kind, entity, valuationDate, resultHash, approvedBy, approvedAt, supersedes, reason } =
    approval;
  const what = { installation, runId, kind, entity, valuationDate, resultHash, supersedes, reason };
  return { ...what, approvedBy, approvedAt, person, issuedBy, issuedByAuthor };
}

/** The same for the approval of a basis. */
export const basisStatement = (
  installation: string,
  { id, name, version, datasetId }: BasisVersion,
  { approvedBy, approvedAt }: Pick<BasisApproval, 'approvedBy' | 'approvedAt'>,
  { person, issuedBy, issuedByAuthor }: Approver,
): object => ({
  installation,
  id,
  name,
  version,
  datasetId,
  approvedBy,
  approvedAt,
  person,
  issuedBy,
  issuedByAuthor,
});
