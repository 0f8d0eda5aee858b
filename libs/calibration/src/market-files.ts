// What the readers of market data give. A `row` is the file's own, for messages.

/** Oldest first, with no date twice and every price above 0. */
export interface HistoryFile {
  readonly dates: readonly string[];
  readonly prices: readonly number[];
  readonly rows: readonly number[];
  readonly dividends?: {
    readonly column: string;
    /** `paid` on the row's date, or a `yearly` amount of which each month earns a twelfth. */
    readonly basis: 'paid' | 'yearly';
    /** Null where the file does not know. */
    readonly amounts: readonly (number | null)[];
  };
}

/** A European option, with an expiry date or a term, and with a bid and an ask, a price or an implied volatility. */
export interface OptionQuote {
  readonly row: number;
  readonly type: 'put' | 'call';
  readonly strike: number;
  readonly expiry?: string;
  readonly years?: number;
  readonly bid?: number;
  readonly ask?: number;
  readonly price?: number;
  readonly volatility?: number;
  readonly forward?: number;
  /** The family of contracts, such as SPX or SPXW. */
  readonly series?: string;
  /** Open interest plus the day's volume, where the file gives open interest. */
  readonly activity?: number;
}

export interface QuoteFile {
  readonly date?: string;
  readonly spot?: number;
  readonly quotes: readonly OptionQuote[];
}

export interface SwaptionQuote {
  readonly row: number;
  readonly expiry: number;
  readonly tenor: number;
  /** At the money unless given. */
  readonly strike?: number;
  /** A decimal. */
  readonly volatility: number;
}

export interface SwaptionFile {
  readonly convention: 'normal' | 'black';
  readonly quotes: readonly SwaptionQuote[];
}
