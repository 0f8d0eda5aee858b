import { RunsAndInputs1797724800000 } from './1797724800000-runs-and-inputs.js';
import { TrustedTrail1797724900000 } from './1797724900000-trusted-trail.js';

export const MIGRATIONS = [RunsAndInputs1797724800000, TrustedTrail1797724900000];
