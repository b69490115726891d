#!/bin/bash
# Usage: tests/ports/exports.sh LIBRARY
# Checks that a library of any system exports the header's functions, and nothing else.
set -euo pipefail

exported() {
    case $1 in
    *.dll) objdump -p "$1" | sed -n '/Name Pointer\] Table/,/^$/s/^\t\[ *[0-9]*\] //p' ;;
    *.dylib) llvm-nm --defined-only --extern-only -j "$1" | sed 's/^_//' ;;
    *.a) nm --defined-only --extern-only "$1" | awk 'NF == 3 { print $3 }' ;;
    *) nm -D --defined-only --extern-only "$1" | awk 'NF == 3 { print $3 }' ;;
    esac
}

diff <(grep -o '\bnt_[a-z0-9_]*(' include/noisetile.h | tr -d '(' | sort -u) <(exported "$1" | sort) || {
    echo "$1 does not export just the header's names" >&2
    exit 1
}
