// The kernel's own buffers, and readers of the host's records. A row is one double for each scenario of the strip.
import { HORIZON, Outcome, STRIP } from '../src/kernel/layout';

export const VECTOR: usize = 16;
export const ROW: usize = STRIP * 8;

/** A row a month, from month 0, on the base's curve. */
export const DEFLATORS = memory.data((HORIZON + 1) * STRIP * 8, 64);
/** The same in the market in hand. */
export let deflators: usize = 0;

export function useDeflators(table: usize): void {
  deflators = table;
}

/** A row a month: the value of one unit of the policy's account. */
export const UNIT_VALUES = memory.data((HORIZON + 1) * STRIP * 8, 64);

// The state of the policy in hand, a row each.
/** The account is units × unit value. Only withdrawals and top-ups change the units. */
export const UNITS = memory.data(STRIP * 8, 64);
export const IN_FORCE = memory.data(STRIP * 8, 64);
export const DEATH_BASE = memory.data(STRIP * 8, 64);
export const LIVING_BASE = memory.data(STRIP * 8, 64);
export const BALANCE = memory.data(STRIP * 8, 64);
/** slope × G in the dynamic lapse formula. */
export const LAPSE_PULL = memory.data(STRIP * 8, 64);
/** 1 / (withdrawal rate × living base), or the largest double where that is infinite. */
export const LAPSE_FADE = memory.data(STRIP * 8, 64);
/** What 1 of living base is worth at maturity. */
export const MATURITY_FACTOR = memory.data(STRIP * 8, 64);

/** Its present values so far. */
export const OUTCOME = memory.data(Outcome.Size * STRIP * 8, 64);
export const CLAIMS = OUTCOME + <usize>Outcome.Claims * ROW;
export const EXPENSES = OUTCOME + <usize>Outcome.Expenses * ROW;
/** Σ deflator × in force × account. Each fee is a fixed share of it. */
export const EXPOSURE = OUTCOME + <usize>Outcome.Exposure * ROW;

const ONE = memory.data<f64>([1]);

/** V8 would build a constant afresh inside each loop, but keeps a loaded value in a register. */
export function ones(): v128 {
  return v128.load64_splat(ONE);
}

export function accumulate(address: usize, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

export function amount(record: usize, field: i32): f64 {
  return load<f64>(record + <usize>field * 8);
}

export function amounts(record: usize, field: i32): v128 {
  return v128.load64_splat(record + <usize>field * 8);
}

/** Month `month`, from 1, of one of the policy's monthly tables. */
export function monthly(policy: usize, table: i32, month: usize): v128 {
  return v128.load64_splat(whole(policy, table) + (month - 1) * 8);
}

/** A count, an address or a set of flags, which the host wrote with `asWhole`. */
export function whole(record: usize, field: i32): usize {
  return load<u32>(record + <usize>field * 8);
}
