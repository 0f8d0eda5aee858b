// What the host and the kernel agree on. Both compile this file, so it keeps to what AssemblyScript accepts.

/** Scenarios that are projected side by side: a strip. One month of a strip is one cache line. */
export const STRIP = 8;

/** The months that the kernel's own buffers hold. */
export const HORIZON = 1440;

/** A policy is a record of doubles in this order. Addresses are in bytes. */
export const enum Field {
  Term,
  Count,
  Shape,
  Group,
  /** Address and length of the list of `HoldingField` records. */
  Holdings,
  HoldingCount,
  /** 1, or 0 for an account that opens empty. */
  Units,
  /** The month in which an empty account is refilled, or 0. */
  RefillMonth,
  /** Address of the list of `EventField` records. The last is the maturity. */
  Events,
  /** Addresses of the monthly tables. */
  DeathRates,
  LapseRates,
  Expenses,
  /** Each fee as a share of the account that the month's charges leave. */
  RiderShare,
  BaseShare,
  DeathBase,
  DeathGrowth,
  LivingBase,
  LivingGrowth,
  RollupCap,
  WithdrawalRate,
  WithdrawalBalance,
  /** What one unit of living base is worth at maturity. */
  MaturityFactor,
  SurrenderFloor,
  /** The lapse multiplier is min(max, max(min, intercept − slope·G / A)). */
  LapseIntercept,
  LapseSlope,
  LapseMin,
  LapseMax,
  Size,
}

export const enum HoldingField {
  /** The row of the fund in the table of weights. */
  Fund,
  Value,
  /** What a month's fund fee and charges leave of 1. */
  Retention,
  Size,
}

export const enum EventField {
  Month,
  Steps,
  Size,
}

/** What holds in every month of a policy. The first four choose its loop. */
export const enum Shape {
  DeathClaims = 1,
  DynamicLapse = 2,
  /** The account can be empty, so lapses fade or stop. */
  FadingLapse = 4,
  /** There is a surrender floor, or the lapse rate can reach its cap of 1. */
  BoundedLapse = 8,
  DeathFollowsLiving = 16,
  LivingGuarantee = 32,
}

/** What an event adds to an ordinary month. */
export const enum Step {
  RollUpDeath = 1,
  RollUpLiving = 2,
  Accumulate = 4,
  RatchetDeath = 8,
  RatchetLiving = 16,
  ResetDeath = 32,
  ResetLiving = 64,
  Withdraw = 128,
  PayBase = 256,
  PayBalance = 512,
  /** The last month, in which nobody lapses. */
  Mature = 1024,
}

/** The order of a policy's sums, and of the first rows of a strip's sums; the groups' rows follow `Expenses`. */
export const enum Sum {
  Claims,
  RiderFees,
  BaseFees,
  Expenses,
  Squares,
  Size,
}
