// An adjoint is the derivative of claims less rider fees in some quantity, with all that comes before it held still.
import { HORIZON, STRIP } from '../src/kernel/layout';
import { ROW } from './memory';

/** A row a month: the adjoint of the unit value. */
export const D_UNIT_VALUES = memory.data((HORIZON + 1) * STRIP * 8, 64);
/** A row a month: the adjoint of a rise in that month's log unit value with an equal fall in its log deflator. */
export const D_ACCRUALS = memory.data((HORIZON + 1) * STRIP * 8, 64);

/** The adjoints of the state, a row each. */
export const D_STATE_ROWS: usize = 6;
export const D_STATE = memory.data(6 * STRIP * 8, 64);
export const D_IN_FORCE = D_STATE;
export const D_LOG_UNITS = D_STATE + ROW;
export const D_DEATH_BASE = D_STATE + 2 * ROW;
export const D_LIVING_BASE = D_STATE + 3 * ROW;
export const D_BALANCE = D_STATE + 4 * ROW;
/** Lapses see the guarantee only through A / G. This is the adjoint of log(A / G), summed since the next event. */
export const D_LOG_COVER = D_STATE + 5 * ROW;

export const D_MATURITY_FACTOR = memory.data(STRIP * 8, 64);
