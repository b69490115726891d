#!/bin/sh
# Draws the pictures of docs/gallery.md. The page is the list: each is ![..](images/NAME "TARGET").
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
binary=${NOISETILE_TEST_BINARY:-$root/build/noisetile}
mkdir -p "$root/docs/images"
grep -o '(images/[^ ]* "/v1/[^"]*")' "$root/docs/gallery.md" | tr -d '()"' |
    while read -r file target; do
        case $file in
        *.png) case $target in
            *\?*) target="$target&compression=small" ;;
            *) target="$target?compression=small" ;;
            esac ;;
        esac
        "$binary" render "$target" -o "$root/docs/$file"
    done
