#!/bin/sh
# Usage: scripts/embed-worlds.sh NAME.json...
# Prints C that holds each file, and a NUL, as the array world_file_NAME.
set -eu
for file in "$@"; do
    echo "const unsigned char world_file_$(basename "$file" .json)[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo "0};"
done
