#!/bin/bash
# Usage: tests/install/run.sh PACKAGE
# Installs noisetile in each of the ways that users do, inside a temporary folder, and uses it.
set -euo pipefail
package=$(realpath "$1")
project=$PWD
work=$(mktemp -d)
server=
passed=0
trap '[ -z "$server" ] || kill -- "-$server"; rm -rf "$work"' EXIT

fail() {
    echo "install test failed: $*" >&2
    exit 1
}

pass() {
    echo "ok: $*"
    passed=$((passed + 1))
}

# Starts a command from an empty folder, in a process group of its own, and fetches from it.
expect_serves() { # COMMAND...
    local address='' folder
    folder=$(mktemp -d -p "$work")
    : >"$folder.log"
    set -m
    (cd "$folder" && NOISETILE_LISTEN=127.0.0.1:0 exec "$@") >"$folder.log" 2>&1 </dev/null &
    server=$!
    set +m
    until [ -n "$address" ]; do
        kill -0 "$server" 2>/dev/null || fail "$* did not start: $(tail -n 30 "$folder.log")"
        sleep 0.05
        address=$(sed -n 's/^listening on \(http:[^ ]*\).*/\1/p' "$folder.log")
    done
    curl -fsS --noproxy '*' "$address/v1/terrain/42/3/1/2.f32?size=8" | cmp - "$work/expected" ||
        fail "$* gave another tile"
    curl -fsS --noproxy '*' "$address/" | grep -i '<html' >/dev/null || fail "$* has no page"
    kill -- "-$server"
    wait "$server" || true
    server=
}

check_libraries() { # LIBRARY-FOLDER
    local flags
    export PKG_CONFIG_PATH=$1/pkgconfig
    read -ra flags <<<"$(pkg-config --cflags --libs noisetile)"
    cc -std=c99 -Wall -Wextra -Wpedantic -Werror tests/install/example.c "${flags[@]}" -o "$work/shared"
    readelf -d "$work/shared" | grep -F '[libnoisetile.so.1]' >/dev/null || fail "no versioned name"
    LD_LIBRARY_PATH=$1 "$work/shared" | cmp - "$work/expected"
    tests/ports/exports.sh "$1/libnoisetile.so"

    read -ra flags <<<"$(pkg-config --cflags --libs --static noisetile)"
    cc tests/install/example.c "${flags[@]/#-lnoisetile/-l:libnoisetile.a}" -o "$work/static"
    "$work/static" | cmp - "$work/expected"
    tests/ports/exports.sh "$1/libnoisetile.a"
}

check_cmake() { # PREFIX
    local folder program
    folder=$(mktemp -d -p "$work")
    { cmake -S tests/install -B "$folder" -DCMAKE_PREFIX_PATH="$1" &&
        env -u MAKEFLAGS cmake --build "$folder"; } >"$folder.log" 2>&1 || fail "$(tail -n 30 "$folder.log")"
    grep -qF "noisetile_DIR:PATH=$1/" "$folder/CMakeCache.txt" || fail "CMake found another noisetile"
    for program in shared static; do
        "$folder/$program" | cmp - "$work/expected"
    done
    ! readelf -d "$folder/static" | grep libnoisetile || fail "noisetile::static is not static"
}

check_manual() { # PAGE
    local command flag
    mandoc -T lint -W warning "$1"
    mandoc -T ascii -O width=1000 "$1" | sed 's/.\x08//g' >"$work/manual"
    for command in serve render export check; do
        for flag in $("$NOISETILE_TEST_BINARY" "$command" --help | grep -o -- '--[a-z][a-z-]*'); do
            grep -q -- "$flag" "$work/manual" || fail "the manual page lacks $flag"
        done
    done
    ! grep '@[A-Z]*@' "$work/manual" || fail "the manual page is not filled in"
}

check_unit() { # UNIT
    local command complaints
    complaints=$(systemd-analyze verify --man=no "$1" 2>&1 | grep noisetile || true)
    [ -z "$complaints" ] || fail "$complaints"
    systemd-analyze security --offline=yes --threshold=15 "$1" | tail -n 1
    read -ra command <<<"$(sed -n 's/^ExecStart=//p' "$1")"
    expect_serves "${command[@]}"
}

test_prefix() {
    local prefix=$work/prefix
    make -s install PREFIX="$prefix"
    check_libraries "$prefix/lib"
    pass "a C program links the shared and the static library, which export only nt_*"
    check_cmake "$prefix"
    pass "find_package gives both libraries, and minds the version"
    check_manual "$prefix/share/man/man1/noisetile.1"
    pass "the manual page is well formed and has every flag"
    check_unit "$prefix/lib/systemd/system/noisetile.service"
    pass "the systemd unit is valid and hardened, and its command serves"

    echo '{"workers": 1}' >"$prefix/etc/noisetile/noisetile.json"
    make -s install PREFIX="$prefix"
    make -s uninstall PREFIX="$prefix"
    [ "$(find "$prefix" ! -type d -exec cat {} +)" = '{"workers": 1}' ] ||
        fail "uninstall left: $(find "$prefix" ! -type d)"
    pass "an edited config survives install and uninstall, and nothing else does"
}

test_destdir() {
    local stage="$work/a stage"
    make -s install DESTDIR="$stage" PREFIX=/usr
    [ -f "$stage/etc/noisetile/noisetile.json" ] || fail "PREFIX=/usr should use /etc"
    ! grep -rlF "$stage" "$stage" || fail "DESTDIR is written into those files"
    expect_serves "$stage/usr/bin/noisetile" serve
    make -s uninstall DESTDIR="$stage" PREFIX=/usr
    [ -z "$(find "$stage" ! -type d)" ] || fail "uninstall left: $(find "$stage" ! -type d)"
    pass "DESTDIR stages an install that serves"
}

# dpkg installs into a root of its own, and checks the dependencies against this system's list.
test_package() {
    local root=$work/root
    mkdir -p "$root/var/lib/dpkg"
    cp /var/lib/dpkg/status "$root/var/lib/dpkg"
    local dpkg=(env PATH="$PATH:/usr/sbin:/sbin" dpkg --root="$root" --log=/dev/null
        --force-not-root --force-script-chrootless --no-triggers)
    "${dpkg[@]}" --install "$package" >"$work/dpkg.log" 2>&1 || fail "$(tail "$work/dpkg.log")"
    dpkg-deb --field "$package" Depends | grep libmicrohttpd >/dev/null || fail "no dependencies"
    expect_serves "$root/usr/bin/noisetile" serve --config "$root/etc/noisetile/noisetile.json"
    PKG_CONFIG_SYSROOT_DIR=$root check_libraries "$(dirname "$root"/usr/lib/*/libnoisetile.a)"
    check_cmake "$root/usr"
    "${dpkg[@]}" --purge noisetile >"$work/dpkg.log" 2>&1 || fail "$(tail "$work/dpkg.log")"
    [ -z "$(find "$root" -name '*noisetile*')" ] || fail "purging left files"
    pass "the package installs, serves, links and purges"
}

# The licence is the owner's to choose, so the package has no copyright file.
test_lintian() {
    lintian --allow-root --display-info --fail-on error,warning,info --suppress-tags no-copyright-file \
        "$package" || fail "lintian has complaints"
    pass "lintian finds nothing but the missing licence"
}

test_lto() {
    local compiler
    for compiler in gcc clang; do
        env -u MAKEFLAGS make -s -j"$(nproc)" BUILD="$work/$compiler" CC=$compiler CFLAGS='-O0 -flto' \
            "$work/$compiler/libnoisetile.a" >"$work/lto.log" 2>&1 || fail "$(tail "$work/lto.log")"
        tests/ports/exports.sh "$work/$compiler/libnoisetile.a"
        cc tests/install/example.c -Iinclude "$work/$compiler/libnoisetile.a" -lcjson -lm -o "$work/lto"
        "$work/lto" | cmp - "$work/expected"
    done
    pass "with -flto the static library still exports only nt_*"
}

# A build of what is committed. -O0 makes it quick, and must give the same tile.
test_clone() {
    git clone -q "file://$project" "$work/a clone"
    expect_serves env -u MAKEFLAGS -u MAKELEVEL -u BUILD make -C "$work/a clone" run CFLAGS=-O0
    [ -z "$(git -C "$work/a clone" status --porcelain)" ] || fail "the build dirtied the clone"
    mv "$work/a clone/build/noisetile" "$work/moved"
    rm -rf "$work/a clone"
    expect_serves "$work/moved" serve
    pass "make run serves from a fresh clone, and the program outlives the clone"
}

"$NOISETILE_TEST_BINARY" render '/v1/terrain/42/3/1/2.f32?size=8' -o "$work/expected"
test_prefix
test_destdir
test_package
test_lintian
test_lto
test_clone
echo "install: $passed passed, 0 failed"
