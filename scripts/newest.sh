#!/bin/bash
# Usage: scripts/newest.sh PREFIX
# Installs the newest gcc and libraries of conda-forge in PREFIX, and writes PREFIX/cc: that gcc,
# building against those libraries, and against the system's own for all else. PREFIX is
# inside the folder of that build.
set -euo pipefail
prefix=$1

# To test against another library, add its conda-forge name here.
packages=(gcc libmicrohttpd libpng libjpeg-turbo libwebp-base libdeflate zlib libsqlite xxhash)
# Not every mirror of the channel has these. Where it does not, the system's copy is used.
if_offered=(cjson)

command -v micromamba >/dev/null || {
    echo "This check needs micromamba in PATH. Nothing else in noisetile does." >&2
    exit 1
}
channel=(--override-channels --channel conda-forge)

for package in "${if_offered[@]}"; do
    if micromamba create --dry-run --yes --prefix "$prefix" "${channel[@]}" "$package" &>/dev/null; then
        packages+=("$package")
    else
        echo "conda-forge offers no $package here, so the system's is used."
    fi
done

rm -rf "$prefix"
micromamba create --quiet --yes --prefix "$prefix" "${channel[@]}" "${packages[@]}"
for package in "${packages[@]}"; do
    basename "$prefix/conda-meta/$package"-[0-9]*.json .json
done | tee "$prefix/versions"

# The packaged gcc brings a C library of its own, which the system's Criterion does not fit.
arch=$(cc -print-multiarch)
cat >"$prefix/cc" <<END
#!/bin/sh
exec "$prefix/bin/gcc" --sysroot=/ -isystem "$prefix/include" -idirafter /usr/include/$arch \\
    -L"$prefix/lib" -B/usr/lib/$arch -Wl,-rpath,"$prefix/lib" -Wl,-rpath-link,/usr/lib/$arch "\$@"
END
chmod +x "$prefix/cc"

# What other versions built is stale, though their headers may bear older dates.
build=$(dirname "$prefix")
cmp -s "$prefix/versions" "$build/versions" || rm -rf "$build/obj"
cp "$prefix/versions" "$build/versions"
