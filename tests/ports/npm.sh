#!/bin/bash
# Usage: tests/ports/npm.sh BUILD
# Packs BUILD/npm, installs it outside the checkout, and uses it there as a project would.
set -euo pipefail
build=$(realpath "$1")
project=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cp tests/ports/{.npmrc,package.test.mjs,typed.mts,page.html,worker.js} "$work"
cp config/worlds/islands.json "$work"
cd "$work"
echo '{"private": true, "type": "module"}' >package.json
npm install --offline --silent "./$(npm pack --silent "$build/npm")"

node package.test.mjs
"$project/src/bindings/npm/node_modules/.bin/tsc" --strict --noEmit --module nodenext typed.mts
"$project/src/viewer/node_modules/.bin/esbuild" worker.js --bundle --format=esm --log-level=warning \
    --outfile=node_modules/noisetile/bundled-worker.js
NODE_PATH=$project/tests/viewer/node_modules node "$build/ports/browser.cjs"
