import { hashOf } from './hash.js';

/** What the first entry follows. */
export const GENESIS = '0'.repeat(64);

export interface ChainedEntry {
  readonly seq: number | string;
  readonly at: Date | string;
  readonly actor: string;
  readonly action: string;
  readonly subject: string;
  readonly details: object;
  readonly previousHash: string;
}

/** Stored for ever, so it may never change. */
export const entryHash = ({ seq, at, actor, action, subject, details, previousHash }: ChainedEntry): string =>
  hashOf({ seq: Number(seq), at: new Date(at).toISOString(), actor, action, subject, details, previousHash });

/** The end of the chain at some moment. Kept elsewhere, it shows later that nothing before it was rewritten. */
export interface ChainHead {
  readonly installation: string;
  readonly seq: number;
  readonly hash: string;
  /** Of the other three fields. A head from release 0.1.0 has neither. */
  readonly publicKey?: string;
  readonly signature?: string;
}
