#!/bin/sh
# Usage: scripts/cjson-source.sh FOLDER
# Puts cJSON.c and cJSON.h from Debian's source package, with Debian's fixes, into FOLDER. It keeps
# package lists of its own, so it needs no root and no deb-src line in the system's.
set -eu
if ! command -v apt-get >/dev/null; then
    echo "This build needs cJSON's source, and there is no apt-get to fetch it with." >&2
    echo "Name a folder that holds cJSON.c and cJSON.h: make CJSON_SOURCE=FOLDER ..." >&2
    exit 1
fi
"$(dirname "$0")/setup.sh" deb
mkdir -p "$1"
cd "$1"
trap 'rm -rf apt' EXIT
mkdir -p apt/lists/partial apt/cache apt/sources
for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.list /etc/apt/sources.list.d/*.sources; do
    [ ! -r "$list" ] || sed '/^deb-src/d; s/^deb[[:space:]]/deb-src /; s/^Types:.*/Types: deb-src/' \
        "$list" >"apt/sources/$(basename "$list")"
done

source_apt() {
    apt-get -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$top/apt/sources" \
        -o Dir::State::Lists="$top/apt/lists" -o Dir::Cache="$top/apt/cache" \
        -o APT::Sandbox::User="$(id -un)" "$@"
}

top=$PWD
source_apt update || echo "apt-get update failed; trying the lists that arrived." >&2
(cd apt && source_apt source cjson >/dev/null)
cp apt/cjson-*/cJSON.c apt/cjson-*/cJSON.h .
