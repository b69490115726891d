#!/bin/sh
# Pins the pixels of style=natural as they are now. Those of a release must never change.
set -eu
cd "$(dirname "$0")/.."
tests=${BUILD:-build}/test-unit
pins=tests/unit/render/natural_pins.inc
make "$tests"
found=$(NOISETILE_PRINT_PINS=1 "$tests" --filter 'natural/pixels*' 2>/dev/null | grep '^0x')
echo "$found" >"$pins"
make "$tests"
"$tests" --filter 'natural/*'
