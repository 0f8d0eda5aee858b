import { createRequire } from 'node:module';

/**
 * Loads a large library, so that importing it afterwards costs nothing. `require` reads its thousands of files with a
 * fifth less processor time than `import` does. No import may be under way meanwhile.
 */
export function preload(library: '#platform' | '#api' | '#worker'): void {
  if (process.features.require_module) createRequire(import.meta.url)(library);
}
