import { RunsAndInputs1797724800000 } from './1797724800000-runs-and-inputs.js';
import { TrustedTrail1797724900000 } from './1797724900000-trusted-trail.js';
import { RunRelease1797811200000 } from './1797811200000-run-release.js';
import { ResumedRuns1797897600000 } from './1797897600000-resumed-runs.js';
import { PeopleAndRemovals1797897700000 } from './1797897700000-people-and-removals.js';
import { ShardKernels1797897800000 } from './1797897800000-shard-kernels.js';
import { SharedBases1797897900000 } from './1797897900000-shared-bases.js';

export const MIGRATIONS = [
  RunsAndInputs1797724800000,
  TrustedTrail1797724900000,
  RunRelease1797811200000,
  ResumedRuns1797897600000,
  PeopleAndRemovals1797897700000,
  ShardKernels1797897800000,
  SharedBases1797897900000,
];
