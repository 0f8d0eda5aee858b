// An adjoint is the derivative of claims less rider fees in some quantity, with all that comes before it held still.
import { HORIZON, STRIP } from '../src/kernel/layout';
import { ROW } from './memory';

/** A row a month: the adjoint of the unit value. */
export const D_UNIT_VALUES = memory.data((HORIZON + 1) * STRIP * 8, 64);
/** A row a month: the adjoint of its log discount factor, which lifts the deflator and lowers the unit value. */
export const D_DISCOUNTS = memory.data((HORIZON + 1) * STRIP * 8, 64);

/** The adjoints of the state, a row each. */
export const D_STATE_ROWS: usize = 6;
export const D_STATE = memory.data(6 * STRIP * 8, 64);
/** Kept only where lapses depend on the account. */
export const D_IN_FORCE = D_STATE;
export const D_LOG_UNITS = D_STATE + ROW;
export const D_DEATH_BASE = D_STATE + 2 * ROW;
export const D_LIVING_BASE = D_STATE + 3 * ROW;
export const D_BALANCE = D_STATE + 4 * ROW;
/** The adjoint of log G in the lapse formulas, summed over the months before the next event. */
export const D_LOG_GUARANTEE = D_STATE + 5 * ROW;

export const D_MATURITY_FACTOR = memory.data(STRIP * 8, 64);
