export interface AuditProblem {
  readonly kind: 'entry' | 'head' | 'dataset' | 'reading' | 'run' | 'result' | 'approval' | 'key' | 'basis';
  /** An entry's number, or the id of the thing. */
  readonly subject: string;
  readonly cause: string;
}

export type Report = (kind: AuditProblem['kind'], subject: string, cause: string) => void;
