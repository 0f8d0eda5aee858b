import type { Stress } from './basis.js';

const signed = (size: number, unit: string): string => `${size > 0 ? '+' : ''}${+size.toPrecision(4)}${unit}`;

const WORDS: Record<keyof Stress['shock'], string> = {
  equity: 'equity',
  indices: 'index',
  property: 'property',
  bonds: 'bonds',
  currency: 'currency',
  scenarios: 'its own scenarios',
  curve: 'another curve',
  rates: 'rates',
  volatility: 'volatility',
  rateVolatility: 'rate volatility',
  models: 'another model',
  parameters: 'parameter',
  mortality: 'mortality',
  longevity: 'longevity',
  improvement: 'improvement',
  catastrophe: 'catastrophe',
  lapse: 'lapses',
  massLapse: 'mass lapse',
  expenses: 'expenses',
  inflation: 'inflation',
};
const ADDED = ['rates', 'improvement', 'catastrophe', 'inflation'];

function phrases(words: string, size: unknown, added: boolean): string[] {
  if (typeof size === 'number')
    return [`${words} ${added ? signed(10_000 * size, ' bp') : signed(100 * size, '%')}`];
  return Object.entries(size as object).flatMap(([key, part]) =>
    phrases(words === WORDS.rates ? `${key}-year rate` : `${words} ${key}`, part, added),
  );
}

/** "equity -30%, rates -100 bp" */
export const describeShock = (shock: Stress['shock']): string =>
  (Object.keys(WORDS) as (keyof typeof WORDS)[])
    .filter((key) => shock[key] !== undefined)
    .flatMap((key) =>
      ['curve', 'models', 'scenarios'].includes(key)
        ? WORDS[key]
        : phrases(WORDS[key], shock[key], ADDED.includes(key)),
    )
    .join(', ') || 'none';
