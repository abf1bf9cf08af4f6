#!/bin/sh
# Packs what `make install` put in FOLDER/debian/ziplab, and leaves the package beside FOLDER.
set -eu
umask 022
cd "${1:?usage: deb.sh FOLDER VERSION}"
version=$2
root=debian/ziplab
architecture=$(dpkg --print-architecture)

strip "$root/usr/bin/ziplab"
gzip -9n "$root/usr/share/man/man1/ziplab.1"
mv "$root/usr/share/zsh/site-functions" "$root/usr/share/zsh/vendor-completions"
mkdir "$root/DEBIAN"
printf 'Source: ziplab\n\nPackage: ziplab\nArchitecture: any\n' > debian/control
libraries=$(dpkg-shlibdeps -O "$root/usr/bin/ziplab")

cat > "$root/DEBIAN/control" <<END
Package: ziplab
Version: $version
Architecture: $architecture
Maintainer: The ziplab project <ziplab@localhost>
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: ${libraries#shlibs:Depends=}, fonts-inter, fonts-jetbrains-mono, fonts-wqy-microhei
Recommends: ffmpeg
Suggests: redis-tools
Section: education
Priority: optional
Description: watch what Redis commands do to the bytes
 A lab that animates Redis's data structures step by step, with the bytes,
 buckets and sizes of Redis 3.0, 5.0, 6.2 and 7.0. It has lessons in English
 and Chinese, and records videos, GIFs, stills and web pages.
END
dpkg-deb --root-owner-group --build "$root" "../ziplab_${version}_$architecture.deb" > /dev/null
echo "Made $(cd .. && pwd)/ziplab_${version}_$architecture.deb"
