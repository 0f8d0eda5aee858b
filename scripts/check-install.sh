#!/usr/bin/env bash
# Installs the package outside the checkout, from its tarball and from the last commit, and values a book with each.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset DATABASE_URL REDIS_URL

tarball=$(cd "$root" && npm pack --silent --pack-destination "$scratch")
for source in "$scratch/$tarball" "git+file://$root"; do
  cd "$(mktemp -d "$scratch/user-XXXX")"
  echo '{ "private": true }' >package.json
  npm install --no-audit --no-fund --loglevel=error "$source"
  export HIGHWATER_HOME=$PWD/home
  highwater=node_modules/.bin/highwater
  $highwater generate --policies 200 --out book.csv --spec valuation.json
  $highwater run valuation.json | grep 'Result hash' | tee -a "$scratch/hashes"
done
[ "$(sort -u "$scratch/hashes" | wc -l)" = 1 ]
echo 'The tarball and the git install give the same result.'
