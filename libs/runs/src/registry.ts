import { z } from 'zod';
import { InputError, suggestion } from '#errors';
import { calibration } from './calibration/index.js';
import { capital } from './capital/index.js';
import { entity } from './entity/index.js';
import { hedging } from './hedging/index.js';
import { projection } from './projection/index.js';
import { quarter } from './quarter/index.js';
import type { RunKind } from './run-kind.js';
import { validate } from './schemas/validate.js';
import { stress } from './stress/index.js';
import { valuation } from './valuation/index.js';
import { valueAtRisk } from './value-at-risk/index.js';

/** Recorded with each run. Raise it whenever the same specification and inputs would give other bits. */
export const ENGINE_VERSION: string = '3';

/** A change to the engine that moves figures. */
export interface Correction {
  /** The first engine that has it. */
  readonly engine: string;
  /** For an auditor: what was wrong, whom it touches, and what is done now. */
  readonly summary: string;
  /** The kinds of run that it can move; all, if left out. */
  readonly kinds?: readonly string[];
}

const BOOK_KINDS = ['valuation', 'stress', 'capital', 'quarter', 'hedging'];

/** Every correction since engine 2, the first that was released. `replay` names them when figures do not agree. */
export const CORRECTIONS: readonly Correction[] = [
  {
    engine: '3',
    summary:
      'A term from a maturity date was rounded down, so most dated policies ended a month early and lost the ' +
      'anniversary at maturity. Each date now falls in its own month of the projection.',
    kinds: BOOK_KINDS,
  },
  {
    engine: '3',
    summary:
      'An override, a group or a product type missed values that differed in letter case, spacing or Unicode form, ' +
      'or that were synonyms such as GMMB. They now match.',
    kinds: BOOK_KINDS,
  },
  {
    engine: '3',
    summary:
      "A unit, period or kind of rate that a file's title, header or cell format stated was ignored: per cent, " +
      'thousands, monthly rates, central death rates, zero or swap rates, and qy for women. It is now obeyed or refused.',
  },
  {
    engine: '3',
    summary:
      "Prophet's DURATIONIF_M and INIT_POLS_IF were kept as labels, and its lines with no star were valued. " +
      'The two are now the duration and the count, and those lines are skipped.',
    kinds: BOOK_KINDS,
  },
  {
    engine: '3',
    summary:
      'A daily history with rows for weekends was taken to have 252 rows a year, which lowered its volatility. ' +
      'Days that only repeat a price are now left out, and days that trade are counted.',
    kinds: ['calibration', 'hedging'],
  },
  ...[
    'The risk margin ran each charge off with expected cash flows. The book is now rolled forward and revalued in each year, with its own entered disability and default.',
    'A curve with a volatility adjustment was shocked, valued the hedges and discounted the risk margin. The basic curve now does those.',
    "The rate shocks of 2027 took the last liquid forward rate from one year's forward, and left published spot rates unextrapolated. They now follow EIOPA's workbook.",
    'A rolled option whose strike resets counted in full, and short hedges were cut leg by leg. The option now counts pro rata, and legs are netted first.',
    'Entered loss absorption was limited only by the loss. It is now held to discretionary benefits, and to what tax can absorb.',
    "SAM's nominal rate shocks left expense inflation as it was. It now moves with them.",
  ].map((summary) => ({ engine: '3', summary, kinds: ['capital', 'quarter'] })),
  {
    engine: '3',
    summary:
      "The analysis of change put every difference in a continuing policy's account or bases in its step of markets, " +
      'errors and elections included. That step now holds only what the actual returns explain, and the rest is in the ' +
      'new steps elections, movements and data. A paid-up is no longer flagged as a changed benefit, and any other changed term is.',
    kinds: ['quarter'],
  },
  {
    engine: '3',
    summary:
      'Products are compiled from their formulas, in place of the hand-written kernel. ' +
      'This moves only the last bits, and explains no larger difference.',
    kinds: BOOK_KINDS,
  },
];

/** Those that one of two engines has and the other lacks. */
export function correctionsBetween(
  engines: readonly [string, string],
  kind: string,
  corrections = CORRECTIONS,
): Correction[] {
  return corrections.filter(({ engine, kinds }) => {
    const [first, second] = engines.map((version) => Number(version) >= Number(engine));
    return first !== second && (kinds?.includes(kind) ?? true);
  });
}

type Kind =
  | typeof valuation
  | typeof stress
  | typeof capital
  | typeof quarter
  | typeof entity
  | typeof calibration
  | typeof hedging
  | typeof projection
  | typeof valueAtRisk;

const KINDS: readonly Kind[] = [
  valuation,
  stress,
  capital,
  quarter,
  entity,
  calibration,
  hedging,
  valueAtRisk,
  projection,
];

type KindSchema = Kind['schema'];

export const runSpecSchema: z.ZodDiscriminatedUnion<[KindSchema, ...KindSchema[]], 'kind'> =
  z.discriminatedUnion('kind', KINDS.map(({ schema }) => schema) as [KindSchema, ...KindSchema[]]);

export function runKind(name: string): RunKind {
  const kind = KINDS.find((known) => known.name === name);
  if (kind) return kind;
  const names = KINDS.map((known) => known.name);
  throw new InputError({ path: 'kind', cause: `"${name}" is not a kind of run${suggestion(name, names)}` });
}

/** The specification with its defaults filled in, which parses to itself. `file` is named in any fault. */
export function parseSpec(document: unknown, file?: string): { kind: RunKind; spec: unknown } {
  const spec = validate(runSpecSchema, document, file);
  return { kind: runKind(spec.kind), spec };
}
