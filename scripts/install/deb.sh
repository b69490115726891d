#!/bin/sh
# Usage: scripts/install/deb.sh FOLDER VERSION PACKAGE
# Packs FOLDER/debian/noisetile, which `make install` has filled. DEBFULLNAME and DEBEMAIL name
# the maintainer; the default address is one that can never exist.
set -eu
umask 022
folder=$1 version=$2 package=$3
root=$folder/debian/noisetile
maintainer="${DEBFULLNAME:-noisetile} <${DEBEMAIL:-nobody@noisetile.invalid}>"
library=$(cd "$root" && echo usr/lib/*/libnoisetile.so."$version")

strip --remove-section=.comment --strip-unneeded "$root/usr/bin/noisetile" "$root/$library"
strip --remove-section=.comment --strip-debug -D "$root/${library%%.so.*}.a"
gzip -9n "$root/usr/share/man/man1/noisetile.1"

# Debian requires a changelog. Its one entry says what the package is.
gzip -9n >"$root/usr/share/doc/noisetile/changelog.gz" <<END
noisetile ($version) unstable; urgency=medium

  * noisetile $version, as README.md and docs/ describe it.

 -- $maintainer  $(date -uR -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END
install -D -m 644 "$(dirname "$0")/lintian-overrides" "$root/usr/share/lintian/overrides/noisetile"

mkdir "$root/DEBIAN"
printf 'Source: noisetile\n\nPackage: noisetile\nArchitecture: any\n' >"$folder/debian/control"
depends=$(cd "$folder" && dpkg-shlibdeps -O debian/noisetile/usr/bin/noisetile \
    "debian/noisetile/$library")

cat >"$root/DEBIAN/control" <<END
Package: noisetile
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: $maintainer
Installed-Size: $(du -sk --apparent-size "$root" | cut -f 1)
Depends: ${depends#shlibs:Depends=}
Suggests: libcjson-dev, nginx
Section: graphics
Priority: optional
Description: server of endless, deterministic noise and terrain tiles
 noisetile serves noise and terrain over HTTP, for map viewers and games, and
 exports it to files and tile archives. Every CPU gives the same bits.
 .
 The package also holds libnoisetile, the noise core as a C library.
END

echo /etc/noisetile/noisetile.json >"$root/DEBIAN/conffiles"
echo "libnoisetile ${version%%.*} noisetile (>= $version)" >"$root/DEBIAN/shlibs"
{
    echo "libnoisetile.so.${version%%.*} noisetile #MINVER#"
    echo "* Build-Depends-Package: noisetile"
    nm -D --defined-only "$root/$library" | sed "s/.* \(.*\)/ \1@Base $version/"
} >"$root/DEBIAN/symbols"
echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"

# The service is left for the operator to enable. An upgrade restarts it, and removal stops it.
hook() { # SCRIPT ACTION COMMAND
    cat >"$root/DEBIAN/$1" <<END
#!/bin/sh
set -e
if [ "\$1" = $2 ] && [ -z "\${DPKG_ROOT:-}" ] && [ -d /run/systemd/system ]; then
    $3 || true
fi
END
    chmod 755 "$root/DEBIAN/$1"
}
hook postinst configure 'systemctl daemon-reload && deb-systemd-invoke try-restart noisetile.service'
hook prerm remove 'deb-systemd-invoke stop noisetile.service && systemctl disable noisetile.service'
hook postrm remove 'systemctl daemon-reload'

(cd "$root" && find lib usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build "$root" "$package"
