// What the host and the kernel agree on. Both compile this file, so it keeps to what AssemblyScript accepts.

/** Scenarios that are projected side by side: a strip. One month of a strip is one cache line. */
export const STRIP = 8;

/** The months that the kernel's own buffers hold. */
export const HORIZON = 1440;

/** A policy is a record of doubles in this order. Addresses are in bytes. */
export const enum Field {
  // The fields before `Term` depend on the assumptions, and each variant has its own.
  Shape,
  Method,
  /** Addresses of the monthly tables. */
  DeathRates,
  LapseRates,
  Expenses,
  /** Address and length of a GMIB's expected yearly payments for 1 of base. */
  Annuity,
  AnnuityYears,
  /** Its value on a `FixedCurve`, once the kernel has worked it out; 0 until then. */
  AnnuityValue,
  /** The lapse multiplier is min(max, max(min, intercept − slope·G / A)). */
  LapseIntercept,
  LapseSlope,
  LapseMin,
  LapseMax,
  Term,
  Count,
  Group,
  /** Address and length of the list of `HoldingField` records. */
  Holdings,
  HoldingCount,
  /** 1, or 0 for an account that opens empty. */
  Units,
  /** The month in which an empty account is refilled, or 0. */
  RefillMonth,
  /** Address and length of the list of `EventField` records. The last is the maturity. */
  Events,
  EventCount,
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
  SurrenderFloor,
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

/** What holds in every month of a policy. The first four and `Steady` choose its loop. */
export const enum Shape {
  DeathClaims = 1,
  DynamicLapse = 2,
  /** The account can be empty, so lapses fade or stop. */
  FadingLapse = 4,
  /** There is a surrender floor, or the lapse rate can reach its cap of 1. */
  BoundedLapse = 8,
  DeathFollowsLiving = 16,
  LivingGuarantee = 32,
  /** It has one unit until maturity, and its lapses neither fade nor are bounded. */
  Steady = 64,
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

/** How a variant's assumptions are valued, given the projection on the base's. The cheapest comes first. */
export const enum Method {
  Copy,
  ReweightExpenses,
  /** The numbers in force change by the same ratio in every scenario. */
  Reweight,
  Project,
}

/** The rows that a valuation of one policy gives. The base has those before `Outgo`, and a variant has all. */
export const enum Figure {
  Claims,
  RiderFees,
  BaseFees,
  Expenses,
  /** Claims less rider fees. */
  Net,
  /** Claims and expenses less both fees. */
  Outgo,
  /** The last two, less the base's. */
  NetChange,
  OutgoChange,
  Size,
}

/** Which sums of a figure are kept. They lie in memory in this order. */
export const enum Keep {
  ByPolicy = 1,
  Squares = 2,
  ByScenario = 4,
  ByGroup = 8,
}

/** The rows of one projection year. */
export const enum YearRow {
  Claims,
  RiderFees,
  BaseFees,
  Expenses,
  InForce,
  Size,
}

/** The rows that a projection leaves, from which its cash flows follow. */
export const enum Outcome {
  Claims,
  Exposure,
  Expenses,
  Size,
}

/** One pass of the policies over a strip, in the base's market or a shocked one. An address of 0 means none. */
export const enum Pass {
  Policies,
  /** The funds' tables of growth, and the bytes in each. */
  Growth,
  FundSize,
  /** By fund: what an instant shock multiplies a holding by. */
  FundFactors,
  /** By month: the base curve's discount factor over the shocked curve's. */
  CurveShift,
  /** The strip's deflators on the shocked curve. */
  Deflators,
  /** By month of maturity: the address of its rows of bond prices, one for each year of an annuity. */
  Bonds,
  /** 1 where every scenario has the same bond prices. */
  FixedCurve,
  /** For each variant, the address of its assumptions: the fields before `Term`, for each policy. */
  Variants,
  VariantCount,
  /** A `GreekField` record. */
  Greeks,
  /** The `YearRow` rows of each year. */
  Years,
  /** A row for each figure of the policy in hand, and the `Keep` flags of each. */
  Figures,
  Keeps,
  FigureCount,
  GroupCount,
  /** By policy: its sums, and the totals so far of the draw in hand. Sizes are the bytes of one policy's. */
  PolicySums,
  PolicySumsSize,
  Draws,
  DrawsSize,
  /** The draw size, less 1. */
  DrawMask,
  StripSums,
  Size,
}

/** Greeks follow the base's figures in the order delta, vega, rho, gamma. */
export const enum GreekField {
  IndexCount,
  FundCount,
  /** By fund: the address of its list of `ExposureField` records. */
  Exposures,
  /** `TenorField` records. */
  Tenors,
  TenorCount,
  /** For each index, the funds' factors under its rise and then under its fall. */
  GammaFactors,
  GammaBump,
  Size,
}

/** An index that a fund holds. Those with a tangent come first, and a record of zeros ends the list. */
export const enum ExposureField {
  Index,
  Weight,
  /** Address of the table of ∂ fund growth / ∂ index volatility. */
  Tangent,
  Size,
}

export const enum TenorField {
  /** Address of the table, by month, of ∂ log discount / ∂ key rate. It is 0 outside `First` to `Last`. */
  Slopes,
  First,
  Last,
  Size,
}

/** A bond's log price is `Constant` − `Loading` × the state of rates in `Month`. */
export const enum BondField {
  Month,
  Constant,
  Loading,
  Size,
}
