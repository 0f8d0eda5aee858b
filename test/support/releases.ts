import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { ROOT } from './processes.js';
import { newDatabase, sql } from './servers.js';

const folder = join(ROOT, 'test/releases');

/** What scripts/release/record.js took from each release. */
export const RELEASES = readdirSync(folder)
  .filter((name) => name !== 'inputs')
  .map((version) => {
    const unpacked = (file) => gunzipSync(readFileSync(join(folder, version, file))).toString();
    return {
      version,
      ...JSON.parse(unpacked('answers.json.gz')),
      surface: unpacked('surface.txt.gz').split('\n'),
      bundle: join(folder, version, 'bundle.highwater.gz'),
      /** A new database, as the release left it. */
      async restore() {
        const url = await newDatabase();
        await sql(url, unpacked('database.sql.gz'));
        return url;
      },
    };
  });
