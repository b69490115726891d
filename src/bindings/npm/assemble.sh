#!/bin/sh
# Usage: src/bindings/npm/assemble.sh FOLDER VERSION MODULE CJSON-HEADER
# Writes the npm package into FOLDER.
set -eu
here=$(dirname "$0") folder=$1
rm -rf "$folder"
"$here/node_modules/.bin/tsc" -p "$here" --outDir "$folder"
install -m 644 "$3" "$here/README.md" "$here/package.json" "$folder"
(cd "$folder" && npm pkg set version="$2" && npm pkg delete devDependencies)
{
    printf 'noisetile.wasm holds cJSON, and parts of wasi-libc.\n\n'
    sed '/\*\//q' "$4"
    cat /usr/share/doc/wasi-libc/copyright 2>/dev/null || true
} >"$folder/licenses.txt"
