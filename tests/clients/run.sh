#!/bin/sh
# Runs the tests in which other people's programs read what noisetile writes: every *.test.js here,
# or the files named. NOISETILE_TEST_BINARY is the program; the default is build/noisetile.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
NOISETILE_TEST_BINARY=$(realpath "${NOISETILE_TEST_BINARY:-$here/../../build/noisetile}")
export NOISETILE_TEST_BINARY
cd "$here"
if ! cmp -s package-lock.json node_modules/.installed; then
    npm ci --no-audit --no-fund
    cp package-lock.json node_modules/.installed
fi
[ $# -gt 0 ] || set -- ./*.test.js
exec node --test "$@"
