import {
  POLICY_DEFAULTS,
  type DeathRule,
  type Holding,
  type LivingRule,
  type LivingType,
  type Policy,
  type Sex,
} from '#policy';
import { encodeHistories, historyDecoder, type HistoryColumn } from './histories.js';
import { decodeFrame, encodeFrame, type Frame } from './frame.js';
import { encodeTerms, termDecoder, type TermColumn } from './product-terms.js';

/** A portfolio reading's `content`. Chunk i holds POLICY_BLOCK policies from i × POLICY_BLOCK; the last may be short. */
export interface PortfolioContent {
  readonly policies: number;
  readonly labels: string[];
  /** For messages: the file's own header for any column that it names differently, such as `gender` for `sex`. */
  readonly headers?: Readonly<Record<string, string>>;
}

const NUMBERS = [
  'ageMonths',
  'termMonths',
  'durationMonths',
  'count',
  'baseFee',
  'riderFee',
  'deathBase',
  'deathRollup',
  'livingBase',
  'livingRollup',
  'stepYears',
  'rollupCap',
  'withdrawalRate',
  'withdrawalBalance',
  'annuityRate',
  'surrenderFloor',
] as const satisfies (keyof Policy)[];

/** Stored as places in the header's `words`. */
const WORDS = ['sex', 'deathRule', 'livingType', 'livingRule'] as const satisfies (keyof Policy)[];

/** Those that may be empty. Lists are laid end to end, and a `…Count` column says how many entries each policy has. */
const LISTS = ['rollover', 'label'] as const;

type Column =
  | (typeof NUMBERS)[number]
  | (typeof WORDS)[number]
  | 'row'
  | `holding${'Count' | 'Fund' | 'Value' | 'Fee' | 'Allocation'}`
  | TermColumn
  | HistoryColumn
  | `${(typeof LISTS)[number]}Count`
  | 'rolloverMonth'
  | `label${'Name' | 'Value'}`;

interface Header {
  readonly ids: string[];
  readonly words: (string | null)[];
}

/** Stands for no row or no fee. NaN would not do: its bits vary, and chunks are hashed. */
const ABSENT = -Infinity;

export function encodePolicies(policies: readonly Policy[]): Uint8Array {
  const places = new Map<string | null, number>();
  function place(word: string | null): number {
    return places.get(word) ?? places.set(word, places.size).size - 1;
  }
  // Plain loops: `flatMap` and `flat` take several times as long.
  const holdings: Holding[] = [];
  const rolloverMonth: number[] = [];
  const [labelNames, labelValues]: string[][] = [[], []];
  const labelCount = policies.map(({ holdings: own, accumulationMonths, labels }) => {
    for (const holding of own) holdings.push(holding);
    for (const month of accumulationMonths) rolloverMonth.push(month);
    const names = Object.keys(labels);
    for (const name of names) {
      labelNames.push(name);
      labelValues.push(labels[name]);
    }
    return names.length;
  });
  const columns = {
    ...Object.fromEntries(NUMBERS.map((field) => [field, policies.map((policy) => policy[field])])),
    ...Object.fromEntries(WORDS.map((field) => [field, policies.map((policy) => place(policy[field]))])),
    row: policies.map(({ row }) => row ?? ABSENT),
    holdingCount: policies.map((policy) => policy.holdings.length),
    holdingFund: holdings.map(({ fund }) => place(fund)),
    holdingValue: holdings.map(({ value }) => value),
    holdingFee: holdings.map(({ fee }) => fee ?? ABSENT),
    rolloverCount: policies.map((policy) => policy.accumulationMonths.length),
    rolloverMonth,
    labelCount,
    labelName: labelNames.map(place),
    labelValue: labelValues.map(place),
    ...(holdings.some(({ allocation }) => allocation !== undefined) && {
      holdingAllocation: holdings.map(({ allocation }) => allocation ?? ABSENT),
    }),
    ...encodeTerms(policies, place),
    ...encodeHistories(policies, place),
  };
  const header: Header = { ids: policies.map(({ id }) => id), words: [...places.keys()] };
  return encodeFrame(header, columns);
}

/**
 * A chunk that was stored before a field existed has no column for it. Its policies take the field's default, so a new
 * field's entry in POLICY_DEFAULTS must value a policy as it was valued without the field. A missing list is empty.
 */
function withDefaults({ header, arrays }: Frame<Header, Column>): Frame<Header, Column> {
  const defaults: Partial<Policy> = POLICY_DEFAULTS;
  const filled = (value: number): Float64Array => new Float64Array(header.ids.length).fill(value);
  function defaultOf<Field extends keyof Policy>(field: Field): Policy[Field] {
    const value = defaults[field];
    if (value === undefined) throw new Error(`stored policies have no ${field}, and it has no default`);
    return value;
  }
  for (const field of NUMBERS) arrays[field] ??= filled(defaultOf(field));
  for (const field of WORDS) arrays[field] ??= filled(header.words.push(defaultOf(field)) - 1);
  for (const list of LISTS) arrays[`${list}Count`] ??= filled(0);
  return { header, arrays };
}

export function decodePolicies(chunk: Uint8Array): Policy[] {
  const { header, arrays: column } = withDefaults(decodeFrame(chunk));
  const { ids, words } = header;
  let [holding, rollover, label] = [0, 0, 0];
  const { holdingAllocation, product }: Partial<typeof column> = column;
  const termsOf = termDecoder(column, words);
  const historyOf = historyDecoder(column, words);

  return ids.map((id, i): Policy => {
    const holdings: Holding[] = [];
    for (const end = holding + column.holdingCount[i]; holding < end; holding++) {
      const fund = words[column.holdingFund[holding]];
      const value = column.holdingValue[holding];
      const fee = column.holdingFee[holding];
      const allocation = holdingAllocation?.[holding] ?? ABSENT;
      const held = fee === ABSENT ? { fund, value } : { fund, value, fee };
      holdings.push(allocation === ABSENT ? held : { ...held, allocation });
    }
    const accumulationMonths: number[] = [];
    for (const end = rollover + column.rolloverCount[i]; rollover < end; rollover++) {
      accumulationMonths.push(column.rolloverMonth[rollover]);
    }
    const labels: [string, string][] = [];
    for (const end = label + column.labelCount[i]; label < end; label++) {
      labels.push([words[column.labelName[label]] as string, words[column.labelValue[label]] as string]);
    }
    // One literal gives every policy the same shape, which keeps the code that reads them fast.
    return {
      id,
      row: column.row[i] === ABSENT ? undefined : column.row[i],
      sex: words[column.sex[i]] as Sex,
      ageMonths: column.ageMonths[i],
      termMonths: column.termMonths[i],
      durationMonths: column.durationMonths[i],
      count: column.count[i],
      holdings,
      baseFee: column.baseFee[i],
      riderFee: column.riderFee[i],
      deathBase: column.deathBase[i],
      deathRule: words[column.deathRule[i]] as DeathRule,
      deathRollup: column.deathRollup[i],
      livingType: words[column.livingType[i]] as LivingType,
      livingBase: column.livingBase[i],
      livingRule: words[column.livingRule[i]] as LivingRule,
      livingRollup: column.livingRollup[i],
      stepYears: column.stepYears[i],
      rollupCap: column.rollupCap[i],
      accumulationMonths,
      withdrawalRate: column.withdrawalRate[i],
      withdrawalBalance: column.withdrawalBalance[i],
      annuityRate: column.annuityRate[i],
      surrenderFloor: column.surrenderFloor[i],
      product: product?.[i],
      terms: termsOf(i),
      history: historyOf(i),
      // Unlike assignment, fromEntries keeps a label named __proto__.
      labels: Object.fromEntries(labels),
    };
  });
}
