// Writes the commit that is being built into dist/, for runs to record. It is empty if that cannot be known.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const git = (...args) => execFileSync('git', args, { cwd: root, encoding: 'utf8', stdio: 'pipe' }).trim();

function checkedOut() {
  // Without its own .git, git would answer for any repository that this folder lies in.
  if (!existsSync(join(root, '.git'))) return undefined;
  try {
    // npm may rewrite the lock file while it installs from a git URL.
    const changed = git('status', '--porcelain', '--', '.', ':!package-lock.json');
    return git('rev-parse', 'HEAD') + (changed ? '-modified' : '');
  } catch {
    return undefined;
  }
}

/** Git fills this file in when it makes an archive, which is what npm fetches from a hosted repository. */
const archived = () =>
  /^[0-9a-f]{40,}/.exec(readFileSync(join(root, 'scripts/archived-commit.txt'), 'utf8'))?.[0];

mkdirSync(join(root, 'dist'), { recursive: true });
writeFileSync(
  join(root, 'dist/commit.txt'),
  checkedOut() ?? archived() ?? process.env.HIGHWATER_COMMIT ?? '',
);
