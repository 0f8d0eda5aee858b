import { RunsAndInputs1797724800000 } from './1797724800000-runs-and-inputs.js';

export const MIGRATIONS = [RunsAndInputs1797724800000];
