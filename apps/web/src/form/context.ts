import { createContext } from 'react';
import type { Fault } from '../api/client.js';
import { keysOf, type Spec } from './paths.js';
import { isRecord } from './schema.js';

/** Causes by path, each already moved to the nearest field that is on the form. */
export const Faults = createContext<ReadonlyMap<string, string>>(new Map());

/** For a field that depends on others, as a fund's weights do on the indices. */
export const WholeSpec = createContext<Spec>({});

/** A fault of a key that is absent, or of one entry in a list of numbers, is shown at the field that holds it. */
export function placeFaults(faults: readonly Fault[], spec: Spec): Map<string, string> {
  const placed = new Map<string, string>();
  for (const { path, cause } of faults) {
    const keys = keysOf(path);
    let depth = 0;
    for (let value: unknown = spec; depth < keys.length; depth++) {
      const holdsFields = isRecord(value) || (Array.isArray(value) && value.some(isRecord));
      if (!holdsFields || !Object.hasOwn(value as object, keys[depth])) break;
      value = (value as Spec)[keys[depth]];
    }
    placed.set(
      keys.slice(0, depth).join('.'),
      [keys.slice(depth).join('.'), cause].filter(Boolean).join(' '),
    );
  }
  return placed;
}
