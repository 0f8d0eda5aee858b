#!/usr/bin/env bash
# Runs every example on this Node, and replays each on a later major release: check-later-node.sh [MAJOR]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset DATABASE_URL REDIS_URL
export HIGHWATER_HOME=$scratch/home
cd "$scratch"

# The binary's own package, which needs no install script.
package=node-$(node -p '(process.platform === "darwin" && process.arch === "arm64" ? "bin-" : "") + process.platform + "-" + process.arch')
npm install --prefix . --no-audit --no-fund --loglevel=error --ignore-scripts "$package@${1:-24}" >/dev/null
later=$scratch/node_modules/$package/bin/node

for spec in $(grep -rl '^kind:' "$root/examples" | grep -E "${EXAMPLES:-.}" | sort); do
  node "$root/bin/highwater.js" run "$spec" >/dev/null 2>&1
  echo "${spec#"$root/"}, $(node -v) then $("$later" -v): $("$later" "$root/bin/highwater.js" replay latest 2>/dev/null || { echo FAILED; touch failed; })"
done
[ ! -e failed ]
