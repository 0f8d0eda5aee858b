import { mainFigure, type MainFigure } from '#reports';
import type {
  CalibrationFigures,
  CapitalFigures,
  EntityFigures,
  explainValuation,
  HedgingFigures,
  ProjectionFigures,
  QuarterFigures,
  StressFigures,
  ValuationFigures,
  ValueAtRiskFigures,
} from '#runs';
import type {
  Approval,
  RunSource,
  FigureRow,
  Progress,
  Release,
  Removal,
  Result,
  Run,
  RunInput,
  RunLabel,
  RunStatus,
} from '#store';

export interface RunView extends RunLabel {
  readonly runId: string;
  readonly kind: string;
  readonly status: RunStatus;
  readonly progress: Progress & { readonly stage: number };
  readonly resultHash: string | null;
  /** The figure that stands for it in a list. */
  readonly headline: MainFigure | null;
  readonly error: string | null;
  readonly warnings: readonly string[];
  readonly submittedBy: string;
  readonly submittedAt: string;
  readonly startedAt: string | null;
  readonly finishedAt: string | null;
  readonly engineVersion: string;
  /** Those that have valued its policies here: portable, avx512, avx2 or neon. All give the same bits. */
  readonly kernels: readonly string[];
  /** The package that accepted the run; null for a run of release 0.1.0. */
  readonly release: Release | null;
  readonly inputs: readonly RunInput[];
  readonly sources: readonly RunSource[];
  readonly spec: object;
  /** For a replay: the run that it repeats, and whether it gave the same bits, once it is known. */
  readonly replay: { readonly of: string; readonly identical: boolean | null } | null;
  readonly importedFrom: string | null;
  /** If its rows by policy have been erased or archived. */
  readonly removed: Removal | null;
  readonly approval: (ApprovalView & { readonly supersededBy: string | null }) | null;
}

export type ApprovalView = Omit<Approval, 'seq' | 'approvedAt'> & { readonly approvedAt: string };

export const approvalView = <Stored extends Approval>({ seq: _seq, approvedAt, ...approval }: Stored) => ({
  ...approval,
  approvedAt: approvedAt.toISOString(),
});

interface ResultHeading extends Pick<RunView, 'runId' | 'status' | 'warnings' | 'engineVersion' | 'release'> {
  readonly resultHash: string;
}

/** The kind's own figures stand beside the heading's fields. */
export type RunResult = {
  [Kind in keyof FiguresByKind]: ResultHeading & { readonly kind: Kind } & FiguresByKind[Kind];
}[keyof FiguresByKind];

interface FiguresByKind {
  valuation: ValuationFigures;
  stress: StressFigures;
  capital: CapitalFigures;
  quarter: QuarterFigures;
  entity: EntityFigures;
  calibration: CalibrationFigures;
  hedging: HedgingFigures;
  'value-at-risk': ValueAtRiskFigures;
  projection: ProjectionFigures;
}

export type Explanation = Awaited<ReturnType<typeof explainValuation>> & {
  readonly runId: string;
  /** The policy's figures in the run: means over all scenarios. */
  readonly stored: Record<string, number>;
};

export const runView = (
  run: Run,
  progress: Progress,
  result: Result | null,
  {
    kernels,
    replay,
    approval,
    removed,
    ...label
  }: RunLabel & Pick<RunView, 'kernels' | 'replay' | 'approval' | 'removed'>,
): RunView => ({
  runId: run.id,
  kind: run.kind,
  ...label,
  status: run.status,
  progress: { stage: run.stage, ...progress },
  resultHash: result?.hash ?? null,
  headline: result && mainFigure(run.kind, result.figures),
  error: run.error,
  warnings: run.warnings,
  submittedBy: run.submittedBy,
  submittedAt: run.submittedAt.toISOString(),
  startedAt: run.startedAt?.toISOString() ?? null,
  finishedAt: run.finishedAt?.toISOString() ?? null,
  engineVersion: run.engineVersion,
  kernels,
  release: run.release,
  inputs: run.inputs,
  sources: run.sources,
  spec: run.spec,
  replay,
  importedFrom: run.importedFrom,
  removed,
  approval,
});

export const runResult = (
  { id, kind, status, warnings, engineVersion, release }: Run,
  result: Result,
): RunResult =>
  ({
    runId: id,
    kind,
    status,
    resultHash: result.hash,
    engineVersion,
    release,
    ...result.figures,
    warnings,
  }) as unknown as RunResult;

export const namedFigures = (columns: readonly string[], { figures }: FigureRow): Record<string, number> =>
  Object.fromEntries(columns.map((column, index) => [column, figures[index]]));
