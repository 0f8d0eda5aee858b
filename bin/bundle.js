// What scripts/bundle.js and the command agree on.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const BUNDLE = join(import.meta.dirname, '../dist/bundle');
/** Lists the built modules that the bundle was made from, with their digest. */
export const CONTENTS = join(BUNDLE, 'contents.json');

export const digestOf = (files) =>
  files
    .reduce((hash, file) => hash.update(readFileSync(join(BUNDLE, file))), createHash('sha256'))
    .digest('hex');

/** False if there is no bundle, or if a module has been compiled again since, as `tsc --watch` does. */
export function bundleIsCurrent() {
  try {
    const { files, digest } = JSON.parse(readFileSync(CONTENTS, 'utf8'));
    return digestOf(files) === digest;
  } catch {
    return false;
  }
}
