import type { AtRisk } from '#policy';
import type { Parameter, ProductTest } from './schema.js';
import type { Formula, Place, Statement, Verb } from './syntax.js';
import type { Table } from './tables.js';
import type { Assumption } from './vocabulary.js';

/** An in-force column of a product's own. It is required unless it has a default; a list's default is empty. */
export type ProductColumn = { readonly name: string; readonly about?: string } & (
  | (AtRisk & {
      readonly type: 'number';
      readonly default?: number;
      readonly min?: number;
      readonly max?: number;
    })
  | { readonly type: 'word'; readonly default?: string; readonly words: readonly string[] }
  | { readonly type: 'months' }
);

export interface Flow {
  readonly name: string;
  readonly verb: Verb;
  readonly mark?: 'rider-fee' | 'commission' | 'not-an-expense';
}

/** A choice that changes a policy without ending it. It is made on an anniversary, and holds from the next month. */
export interface Election {
  readonly about?: string;
  /** The share of those who have not yet chosen who do so at the end of a policy year. */
  readonly rate: Formula;
  /** Whether the policy has chosen by the valuation date: it has not, unless this is given. */
  readonly already?: Formula;
  /** The capital module that shocks its rate. */
  readonly risk?: 'lapse';
  /** Whether a mass lapse may take this form. Unless given, it may if the election bears lapse risk. */
  readonly discontinuance?: boolean;
}

/** What a product's file says, before its formulas are checked. */
export interface ParsedProduct {
  readonly name: string;
  readonly about?: string;
  readonly file: string;
  readonly text: string;
  readonly columns: ReadonlyMap<string, ProductColumn>;
  /** Numbers that a specification may replace and a stress may shock. */
  readonly parameters: ReadonlyMap<string, Parameter>;
  readonly tables: ReadonlyMap<string, Table>;
  /** The opening formula of each value that is carried from month to month. */
  readonly state: ReadonlyMap<string, Formula>;
  /** Conditions that every row must meet, by what to say of one that does not. */
  readonly checks: ReadonlyMap<string, Formula>;
  /** What a surrender pays: the account, unless this is given. */
  readonly surrenderValue?: Formula;
  /** What a mass lapse costs the insurer besides, or returns to it. */
  readonly surrenderExpense?: Formula;
  /** Whether a mass lapse reaches the policy: it does, unless this is given. */
  readonly surrenderable?: Formula;
  readonly elections: ReadonlyMap<string, Election>;
  readonly month: readonly Statement[];
  readonly tests: readonly (ProductTest & { readonly place: Place })[];
}

/** A contract's terms and monthly steps. `readProduct` makes one, and refuses any that could not be valued. */
export interface Product extends ParsedProduct {
  /** The named steps, in the order in which they first stand. */
  readonly flows: readonly Flow[];
  /** The parts of a run's assumptions that some formula reads. */
  readonly assumptions: ReadonlySet<Assumption>;
  /** The built-in names that some formula reads. */
  readonly builtIns: ReadonlySet<string>;
  /** The funds and indices that it names, and those of them to which it rebalances. */
  readonly levels: readonly string[];
  readonly ownFunds: readonly string[];
  /** Columns, parameters, tables and elections that no formula reads. */
  readonly unread: readonly string[];
  /** A formula at which the value may jump as the market moves, so that Greeks need central differences. */
  readonly jump?: Place;
  /** Set by `withLeakageFlows`. */
  readonly reportsLeakage?: true;
}
