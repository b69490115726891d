#!/bin/bash
# Usage: tests/ports/windows.sh FOLDER
# Checks the Windows build in FOLDER, under a wine of its own.
set -euo pipefail
folder=$(realpath "$1")
work=$(mktemp -d)
export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
trap 'wineserver -k; wineserver -w; rm -rf "$work"' EXIT

tests/ports/exports.sh "$folder/noisetile.dll"
diff <(printf '%s\n' KERNEL32.dll msvcrt.dll) \
    <(objdump -p "$folder/noisetile.dll" | sed -n 's/.*DLL Name: //p' | sort)
echo "ok: the DLL exports only nt_*, and needs only what Windows has"

# One server for both programs, which would otherwise each wait for Windows to start.
mkdir "$WINEPREFIX"
wineserver -p
wineboot --init >"$work/boot.log" 2>&1 || { cat "$work/boot.log"; exit 1; }
wine "$folder/test-bits.exe"

$WINDOWS_CC -std=c99 -Wall -Wextra -Wpedantic -Werror tests/install/example.c -Iinclude \
    -L"$folder" -lnoisetile -o "$work/example.exe"
cp "$folder/noisetile.dll" "$work"
"$NOISETILE_TEST_BINARY" render '/v1/terrain/42/3/1/2.f32?size=8' -o "$work/expected"
wine "$work/example.exe" >"$work/tile"
cmp "$work/tile" "$work/expected"
echo "ok: a program that links the import library gets the daemon's tile"
