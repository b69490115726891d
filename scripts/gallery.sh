#!/bin/sh
# Draws the pictures of docs/gallery.md. The page is the list: each is ![..](images/NAME "TARGET").
# A picture named WORLD-PLACE-zZOOM follows that place: its tile is looked up, and written in the page.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
binary=${NOISETILE_TEST_BINARY:-$root/build/noisetile}
page=$root/docs/gallery.md

# Prints the target $2 with the tile that holds the place $1.
follow() {
    base=$(echo "$2" | cut -d/ -f1-4)
    zoom=$(echo "$2" | cut -d/ -f5)
    case $2 in *wrap=sphere*) wrap=sphere ;; *) wrap=none ;; esac
    tile=$("$binary" render "$base/places.json?wrap=$wrap" -o - |
        grep -o "\"$1\",\"x\":[^,]*,\"y\":[^,]*" |
        awk -F'[:,]' -v zoom="$zoom" '
            function tile(at) { at *= 2 ^ zoom; return int(at) - (at < int(at)) }
            { printf "%d/%d", tile($3), tile($5) }')
    [ -n "$tile" ] || { echo "$base has no place named $1" >&2 && exit 1; }
    echo "$base/$zoom/$tile.${2#*.}"
}

mkdir -p "$root/docs/images"
pictures=$(grep -o '(images/[^ ]* "/v1/[^"]*")' "$page" | tr -d '()"')
echo "$pictures" | while read -r file target; do
    case $file in
    images/*-*-z[0-9]*)
        target=$(follow "$(echo "$file" | cut -d- -f2)" "$target")
        sed -i "s|($file \"[^?]*|($file \"${target%%\?*}|" "$page"
        ;;
    esac
    case $file in
    *.png) case $target in
        *\?*) target="$target&compression=small" ;;
        *) target="$target?compression=small" ;;
        esac ;;
    esac
    "$binary" render "$target" -o "$root/docs/$file"
done
