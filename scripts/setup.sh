#!/bin/sh
# Usage: scripts/setup.sh [--check] GROUP...
# Installs what is missing from those groups of scripts/packages.txt, and says so first. With
# --check, or where there is no apt, it lists what is missing and fails.
set -eu
PATH=$PATH:/usr/sbin:/sbin
table=$(dirname "$0")/packages.txt

present() { # PACKAGE PROBE SUBJECT
    case $2 in
    command) command -v "$3" >/dev/null ;;
    header)
        # shellcheck disable=SC2086 # CC and CPPFLAGS are lists of words.
        echo "#include <$3>" | ${CC:-cc} ${CPPFLAGS:-} -E -x c - >/dev/null 2>&1
        ;;
    package)
        ! command -v dpkg-query >/dev/null ||
            dpkg-query -W -f '${Status}\n' "$1" 2>/dev/null | grep -q 'ok installed'
        ;;
    esac
}

find_missing() { # GROUP...
    while read -r group package probe subject; do
        for wanted in "$@"; do
            if [ "$group" = "$wanted" ] && ! present "$package" "$probe" "$subject"; then
                echo "$package $probe $subject"
            fi
        done
    done <"$table" | sort -u
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

missing=$(find_missing "$@")
[ -n "$missing" ] || exit 0
packages=$(echo "$missing" | cut -d ' ' -f 1 | paste -s -d ' ')

if [ "$1" = --check ] || ! command -v apt-get >/dev/null; then
    echo "noisetile needs these, which are missing:"
    echo "$missing" | while read -r package probe subject; do
        echo "  the $probe $subject (in Debian: $package)"
    done
    if command -v apt-get >/dev/null; then
        echo "'make setup' installs them."
    else
        echo "Install them with this system's package manager and try again."
    fi
    if echo "$missing" | grep -q '^n\(odejs\|pm\) '; then
        echo "'make VIEWER=0' builds without the viewer, and needs no Node."
    fi
    exit 1
fi >&2

if [ "$(id -u)" = 0 ]; then
    echo "Installing missing packages with apt-get: $packages" >&2
elif command -v sudo >/dev/null; then
    echo "Installing missing packages with sudo apt-get: $packages" >&2
else
    echo "Packages are missing and there is no sudo. Run this as root and try again:" >&2
    echo "  apt-get update && apt-get install --no-install-recommends $packages" >&2
    exit 1
fi

# One unreachable source must not stop the packages that come from the others.
as_root apt-get update -qq || echo "apt-get update failed; trying the lists at hand." >&2
# shellcheck disable=SC2086 # One word for each package.
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -q --no-install-recommends \
    -o DPkg::Lock::Timeout=120 $packages

# Debian starts nginx on port 80 as it installs it. Only the program is wanted here.
if echo "$missing" | grep -q '^nginx ' && [ -d /run/systemd/system ]; then
    echo "Turning off the nginx service that the package has just started." >&2
    as_root systemctl disable --now nginx
fi
