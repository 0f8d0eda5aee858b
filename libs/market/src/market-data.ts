/** One column of rates in a curve file, as written there. */
export interface QuotedCurve {
  readonly name: string;
  /** Years, rising. */
  readonly terms: readonly number[];
  /** Decimals. */
  readonly rates: readonly number[];
  /** Only where the header says that they are not zero rates. */
  readonly type?: 'par' | 'swap';
  /** Only where the file says so. */
  readonly compounding?: 'annual' | 'continuous';
}

export interface CurveFile {
  /** ISO date, where the file states one. */
  readonly date?: string;
  readonly curves: readonly QuotedCurve[];
}

/** Each fund's weights on the indices, in the order of the file's columns. */
export interface FundMapFile {
  readonly indices: readonly string[];
  readonly funds: readonly {
    readonly name: string;
    readonly weights: readonly number[];
    readonly fee?: number;
  }[];
}

/** The prices of funds' units and the levels of indices, each by rising date. */
export interface FundPricesFile {
  readonly series: readonly {
    readonly name: string;
    readonly dates: readonly string[];
    readonly prices: readonly number[];
  }[];
}
