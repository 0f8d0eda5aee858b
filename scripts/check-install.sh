#!/usr/bin/env bash
# Installs the package outside the checkout from its tarball, values a book, and imports it from TypeScript.
# It follows the tutorials there too. With --built it leaves them out, and packs the last build.
# With --git it also installs from the last commit, which is slow, and compares the two.
set -euo pipefail
case "${1:-}" in
  '' | --git | --built) ;;
  *) echo 'usage: check-install.sh [--git | --built]' >&2 && exit 2 ;;
esac
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset DATABASE_URL REDIS_URL

skip=false
[ "${1:-}" != --built ] || skip=true
sources=("$scratch/$(cd "$root" && npm pack --silent --ignore-scripts=$skip --pack-destination "$scratch")")
[ "${1:-}" != --git ] || sources+=("git+file://$root")

for source in "${sources[@]}"; do
  cd "$(mktemp -d "$scratch/user-XXXX")"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --no-audit --no-fund --loglevel=error "$source"
  export HIGHWATER_HOME=$PWD/home
  highwater=node_modules/.bin/highwater
  $highwater generate --policies 200 --out book.csv --spec valuation.json
  $highwater run valuation.json | grep 'Result hash' | tee -a "$scratch/hashes"
  $highwater runs show latest | grep "^Release .* commit $(git -C "$root" rev-parse HEAD 2>/dev/null)"
  $highwater runs show latest | grep '^Kernel  *portable$'
  diff -r "$root/products" node_modules/highwater/products

  cat >user.ts <<'EOF'
import { price, priceOptions } from 'highwater';

const model = { type: 'merton', sigma: 0.2, lambda: 1, jumpMean: -0.1, jumpSd: 0.05 } as const;
const option = { type: 'put', spot: 100, strike: 98, years: 0.5 } as const;
const { hedgeRatio } = await price({ model, market: { rate: 0.05 }, option });
if (hedgeRatio?.toFixed(6) !== '-0.381808') throw new Error(`The hedge ratio is ${hedgeRatio}`);

// @ts-expect-error If the types had decayed to `any`, this misspelling would pass.
export const misspelt = () => priceOptions({ type: 'mertin', sigma: 0.2 }, { rate: 0 }, { ...option, strikes: [98] });
EOF
  "$root/node_modules/.bin/tsc" --strict --skipLibCheck --module nodenext --target es2022 user.ts
  node user.js
  [ "${1:-}" = --built ] || HIGHWATER_TEST_INSTALLED=$PWD npm --prefix "$root" run -s jest -- test/tutorials
done
[ "$(sort -u "$scratch/hashes" | wc -l)" = 1 ]
echo "Installed from ${#sources[@]} source(s): the command runs, and the import works with its types."
