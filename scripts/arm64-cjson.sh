#!/bin/sh
# Usage: scripts/arm64-cjson.sh FOLDER
# Unpacks Debian's arm64 cJSON into FOLDER for the cross compiler. It keeps package lists of its
# own, so it needs no root and adds no architecture to the system.
set -eu
mkdir -p "$1"
cd "$1"
trap 'rm -rf apt ./*.deb' EXIT
mkdir -p apt/lists/partial apt/cache
: >apt/status

arm64_apt() {
    apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Acquire::Languages=none \
        -o Dir::State::Lists="$PWD/apt/lists" -o Dir::State::status="$PWD/apt/status" \
        -o Dir::Cache="$PWD/apt/cache" -o APT::Sandbox::User="$(id -un)" "$@"
}

arm64_apt update || echo "apt-get update failed; trying the lists that arrived." >&2
arm64_apt download libcjson1 libcjson-dev
for package in ./*.deb; do
    dpkg-deb --extract "$package" .
done
