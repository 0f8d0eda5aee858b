// Builds after `npm ci`, before `npm pack`, and when npm installs the package from a git URL.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

// Before npm 11, `npm pack` runs this even when it is told to run no scripts.
if (process.env.npm_config_ignore_scripts === 'true') process.exit();

const cwd = join(import.meta.dirname, '..');

// A global install from git runs this without the build tools, and with settings that would send them elsewhere.
if (!existsSync(join(cwd, 'node_modules/assemblyscript'))) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_config_(global|location|prefix|omit|dry_run)$/i.test(name),
    ),
  );
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd,
    env,
    stdio: ['ignore', 2, 2],
  });
}
// To standard error: scripts read the tarball's name from the output of `npm pack`.
execSync('npm run -s build', { cwd, stdio: ['ignore', 2, 2] });
