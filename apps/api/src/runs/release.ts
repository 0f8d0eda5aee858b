import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Release } from '#store';

const manifest = createRequire(import.meta.url).resolve('highwater/package.json');
/** scripts/stamp-commit.js writes it with each build: an installed package has no repository to ask. */
const stamp = join(dirname(manifest), 'dist/commit.txt');

export const THIS_RELEASE: Release = {
  version: (JSON.parse(readFileSync(manifest, 'utf8')) as Release).version,
  commit: (existsSync(stamp) && readFileSync(stamp, 'utf8').trim()) || null,
};
