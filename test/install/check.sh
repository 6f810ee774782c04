#!/usr/bin/env bash
# Installs the committed khflow outside the checkout, from a tarball and from a git URL, and uses it as a user would.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export npm_config_audit=false npm_config_fund=false npm_config_prefer_offline=true npm_config_loglevel=error

git -c advice.detachedHead=false clone --quiet "$root" "$scratch/clone"
cd "$scratch/clone"
npm ci
npx --no khflow compute "T(5,5)" --method cube --ascii | grep -E "q = 25 +X\(eta 2 xi\)\[5\]"
npm pack --pack-destination "$scratch" >/dev/null

for source in "$scratch"/khflow-*.tgz "git+file://$scratch/clone"; do
  cd "$(mktemp -d "$scratch/user.XXXXXX")"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install "$source"
  # T(7,4) is large enough to need the workers.
  npx --no khflow compute "T(7,4)" --method cube --threads 2 --out saved.json
  npx --no khflow render saved.json --ascii | grep -E "q = 27 +X\(eta 2\)\[5\]"
  npx --no khflow flow node_modules/khflow/data/categories/square-crossed.json | grep "Sq² c = a"
  # The user has no @types/node, and checks the declarations of libraries too.
  cp "$root/test/install/user.ts" .
  "$scratch/clone/node_modules/.bin/tsc" --strict --module nodenext --target es2022 user.ts
  node user.js
  echo "Works when installed from ${source//$scratch/…}"
done
