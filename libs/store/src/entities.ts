import 'reflect-metadata';
import { Column, Entity, ForeignKey, Generated, Index, PrimaryColumn, Unique } from 'typeorm';

// Documents are `json`, not `jsonb`, which would reorder their keys. Names become snake case in naming.ts.
// Sequence numbers are 64-bit, so the driver gives them as text.

const now = (): string => 'now()';

/** One row. Its id keeps two installations apart on a shared Redis. */
@Entity('installation')
export class Installation {
  @PrimaryColumn('uuid') id!: string;
  /** When a worker last held the queue against the database. */
  @Column('timestamptz', { nullable: true }) reconciledAt!: Date | null;
  /** Each is used unless the settings give one that is kept outside the database. */
  @Column('text') signingKey!: string;
  @Column('text') pseudonymKey!: string;
}

export const ROLES = ['reader', 'viewer', 'actuary', 'approver', 'admin'] as const;
export type Role = (typeof ROLES)[number];

@Entity('api_keys')
@Index('api_keys_live_name', ['name'], { unique: true, where: 'revoked_at IS NULL' })
@Unique('api_keys_hash', ['hash'])
export class ApiKey {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') name!: string;
  @Column('text') role!: Role;
  /** Who holds it. A key for a program has nobody. */
  @Column('text', { nullable: true }) person!: string | null;
  @Column('text') hash!: string;
  @Column('timestamptz', { default: now }) createdAt!: Date;
  @Column('timestamptz', { nullable: true }) revokedAt!: Date | null;
}

/** An uploaded file, named by the SHA-256 of its bytes. The other columns describe its first upload. */
@Entity('datasets')
@Unique('datasets_seq', ['seq'])
export class Dataset {
  @PrimaryColumn('text') id!: string;
  @Column('bigint') @Generated('increment') seq!: string;
  @Column('text') kind!: string;
  @Column('text') name!: string;
  @Column('double precision') size!: number;
  @Column('text') uploadedBy!: string;
  @Column('timestamptz', { default: now }) uploadedAt!: Date;
}

@Entity('dataset_parts')
export class DatasetPart {
  @PrimaryColumn('text') @ForeignKey(() => Dataset, { name: 'dataset_parts_dataset' }) datasetId!: string;
  @PrimaryColumn('integer') position!: number;
  @Column('bytea') bytes!: Buffer;
}

/** A dataset's parsed form. Its id hashes what was read and how; `hash` is of what came out. */
@Entity('readings')
export class StoredReading {
  @PrimaryColumn('text') id!: string;
  @Column('text') @ForeignKey(() => Dataset, { name: 'readings_dataset' }) datasetId!: string;
  @Column('text') kind!: string;
  @Column('text') fileName!: string;
  @Column('json') options!: object;
  @Column('json') content!: object;
  @Column('json') warnings!: string[];
  @Column('integer') chunkCount!: number;
  @Column('text') hash!: string;
}

@Entity('reading_chunks')
export class ReadingChunk {
  @PrimaryColumn('text')
  @ForeignKey(() => StoredReading, { name: 'reading_chunks_reading', deferrable: 'INITIALLY DEFERRED' })
  readingId!: string;
  @PrimaryColumn('integer') position!: number;
  @Column('bytea') bytes!: Buffer;
}

/** What was understood of a file, as the user was told when they uploaded it. */
@Entity('inspections')
export class StoredInspection {
  @PrimaryColumn('text') @ForeignKey(() => StoredReading, { name: 'inspections_reading' }) readingId!: string;
  @Column('json') account!: object;
}

export const RUN_STATUSES = ['queued', 'running', 'completed', 'failed', 'cancelled'] as const;
export type RunStatus = (typeof RUN_STATUSES)[number];

export interface RunInput {
  /** Where the specification names it, such as `market.curve.file`. */
  readonly path: string;
  readonly kind: string;
  readonly fileName: string;
  readonly datasetId: string;
  readonly readingId: string;
  readonly readingHash?: string;
}

/** An earlier run whose result this one uses. */
export interface RunSource {
  readonly path: string;
  readonly runId: string;
  readonly kind: string;
  readonly resultHash: string;
}

/** A build of the package. */
export interface Release {
  readonly version: string;
  /** It ends in `-modified` if the build had changes that were not committed, and is null if it is not known. */
  readonly commit: string | null;
}

@Entity('runs')
@Unique('runs_seq', ['seq'])
@Unique('runs_idempotency', ['submittedBy', 'idempotencyKey'])
@Index('runs_status', ['status', 'seq'])
export class Run {
  @PrimaryColumn('uuid') id!: string;
  @Column('bigint') @Generated('increment') seq!: string;
  @Column('text') kind!: string;
  @Column('text') status!: RunStatus;
  /** The stage in hand, from 0. */
  @Column('integer') stage!: number;
  /** As submitted. Each stage holds the resolved form. */
  @Column('json') spec!: object;
  @Column('json') inputs!: RunInput[];
  @Column('json') sources!: RunSource[];
  /** The run that this one computes again. */
  @Column('uuid', { nullable: true }) replayOf!: string | null;
  /** The installation that computed it, if another did. */
  @Column('uuid', { nullable: true }) importedFrom!: string | null;
  @Column('json') warnings!: string[];
  @Column('text') engineVersion!: string;
  /** The one that accepted the run. Release 0.1.0 recorded none. */
  @Column('json', { nullable: true }) release!: Release | null;
  @Column('text', { nullable: true }) idempotencyKey!: string | null;
  @Column('text') submittedBy!: string;
  @Column('timestamptz', { default: now }) submittedAt!: Date;
  @Column('timestamptz', { nullable: true }) startedAt!: Date | null;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
  @Column('text', { nullable: true }) error!: string | null;
}

/** `starts` and `failures` count attempts to combine it. */
@Entity('stages')
export class Stage {
  @PrimaryColumn('uuid') @ForeignKey(() => Run, { name: 'stages_run' }) runId!: string;
  @PrimaryColumn('integer') stage!: number;
  @Column('json') basis!: object;
  @Column('integer', { default: 0 }) starts!: number;
  @Column('integer', { default: 0 }) failures!: number;
  /** The unfinished shards whose rows went when the run was cancelled. */
  @Column('integer', { default: 0 }) droppedShards!: number;
  @Column('double precision', { default: 0 }) droppedWork!: number;
}

@Entity('shards')
export class StoredShard {
  @PrimaryColumn('uuid') @ForeignKey(() => Run, { name: 'shards_run' }) runId!: string;
  @PrimaryColumn('integer') stage!: number;
  @PrimaryColumn('integer') position!: number;
  @Column('text') label!: string;
  @Column('double precision') work!: number;
  @Column('json') task!: object;
  @Column('json') reads!: { reading: string; first: number; count: number }[];
  @Column('integer', { default: 0 }) starts!: number;
  @Column('integer', { default: 0 }) failures!: number;
  @Column('text', { nullable: true }) worker!: string | null;
  @Column('text', { array: true, nullable: true }) kernels!: string[] | null;
  @Column('timestamptz', { nullable: true }) completedAt!: Date | null;
}

/** Kept until its stage is joined, or until it is too late to resume its run. */
@Entity('partials')
export class StoredPartial {
  @PrimaryColumn('uuid') @ForeignKey(() => Run, { name: 'partials_run' }) runId!: string;
  @PrimaryColumn('integer') stage!: number;
  @PrimaryColumn('integer') position!: number;
  @Column('bytea') bytes!: Buffer;
}

export type ResultTableName = 'policies' | 'scenarios';

@Entity('results')
export class Result {
  @PrimaryColumn('uuid') @ForeignKey(() => Run, { name: 'results_run' }) runId!: string;
  @Column('json') figures!: object;
  /** The names of the `figures` in each table of rows. */
  @Column('json') columns!: Partial<Record<ResultTableName, readonly string[]>>;
  @Column('text') hash!: string;
}

/** No foreign key: checking one for each row would double the cost of storing a book. */
export abstract class StoredRow {
  @PrimaryColumn('uuid') runId!: string;
  @PrimaryColumn('integer') position!: number;
  @Column('text') id!: string;
  @Column('double precision', { array: true }) figures!: number[];
}

@Entity('policy_results')
@Index('policy_results_policy', ['id', 'runId'])
export class PolicyResult extends StoredRow {}

@Entity('scenario_results')
export class ScenarioResult extends StoredRow {}

/** Who an approver was, and the installation's signature on the approval. */
export interface Attestation {
  readonly person: string | null;
  /** Who made the approver's key, or the issuer of their token. */
  readonly issuedBy: string | null;
  /** The run's author made that key, and so could have used it. */
  readonly issuedByAuthor: boolean;
  readonly publicKey: string;
  readonly signature: string;
}

/** At any time, one stands for each kind, entity and valuation date. */
@Entity('approvals')
@Unique('approvals_seq', ['seq'])
@Unique('approvals_supersedes', ['supersedes'])
export class Approval {
  @PrimaryColumn('uuid') @ForeignKey(() => Run, { name: 'approvals_run' }) runId!: string;
  @Column('bigint') @Generated('increment') seq!: string;
  @Column('text') kind!: string;
  @Column('text') entity!: string;
  @Column('text') valuationDate!: string;
  @Column('text') resultHash!: string;
  @Column('text') approvedBy!: string;
  @Column('timestamptz') approvedAt!: Date;
  @Column('uuid', { nullable: true }) supersedes!: string | null;
  @Column('text', { nullable: true }) reason!: string | null;
  /** Release 0.1.0 recorded none. */
  @Column('json', { nullable: true }) attestation!: Attestation | null;
}

/** Versions of one name are numbered from 1. */
@Entity('bases')
@Unique('bases_version', ['name', 'version'])
export class BasisVersion {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') name!: string;
  @Column('integer') version!: number;
  @Column('text') @ForeignKey(() => Dataset, { name: 'bases_dataset' }) datasetId!: string;
  @Column('text', { nullable: true }) note!: string | null;
  @Column('text') addedBy!: string;
  /** Who held that identity, if it was known. */
  @Column('text', { nullable: true }) person!: string | null;
  @Column('timestamptz') addedAt!: Date;
}

@Entity('basis_approvals')
export class BasisApproval {
  @PrimaryColumn('uuid') @ForeignKey(() => BasisVersion, { name: 'basis_approvals_basis' }) basisId!: string;
  @Column('text') approvedBy!: string;
  @Column('timestamptz') approvedAt!: Date;
  @Column('json') attestation!: Attestation;
}

/** Numbered from 1 with no gaps. */
@Entity('audit_entries')
@Index('audit_entries_subject', ['subject', 'seq'])
export class AuditEntry {
  @PrimaryColumn('bigint') seq!: string;
  @Column('timestamptz') at!: Date;
  @Column('text') actor!: string;
  @Column('text') action!: string;
  /** The id of a dataset, a run, a key or a version of a basis. */
  @Column('text') subject!: string;
  @Column('json') details!: object;
  @Column('text') previousHash!: string;
  @Column('text') hash!: string;
}

export const ENTITIES = [
  Installation,
  ApiKey,
  Dataset,
  DatasetPart,
  StoredReading,
  ReadingChunk,
  StoredInspection,
  Run,
  Stage,
  StoredShard,
  StoredPartial,
  Result,
  PolicyResult,
  ScenarioResult,
  Approval,
  BasisVersion,
  BasisApproval,
  AuditEntry,
];
