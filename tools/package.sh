# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
#
# Makes and installs the .deb. Sourced by ./gr-alphamu, after setup.sh.

site_dir=lib/python3/dist-packages

# Installs what packaging needs, with any packages named here, and builds.
prepare_package() {
    local otherwise="docs/guides/install.md explains CMake and pip" found
    uses_apt || fail "a .deb needs Debian or Ubuntu; $otherwise"
    prepare dpkg-dev "$@"
    found=$("${venv:?}/bin/python" -c 'from gnuradio import gr; print(gr.__path__[0])')
    [[ $found == /usr/$site_dir/* ]] ||
        fail "a .deb needs the GNU Radio that apt installs, not $found; $otherwise"
    activate
}

# Lays the build out under the given folder for the system's Python, whatever prefix and venv it
# was configured for. So the package needs no build of its own.
stage_files() {
    local usr=$1/usr package
    # Naming the component keeps the manifest of a `make install` from being overwritten.
    DESTDIR=$1 quietly cmake --install "${build:?}" --prefix /usr --component Unspecified --strip
    package=$(find "$1" -path '*/gnuradio/alphamu/py.typed')
    mv "${package%/alphamu/py.typed}" "$1/gnuradio"
    find "$1" -type d -empty -delete
    mkdir -p "$usr/$site_dir" "$usr/share/doc/gr-alphamu"
    mv "$1/gnuradio" "$usr/$site_dir"
    sed "s|@Python_EXECUTABLE@|/usr/bin/python3|; s|@site_from_command@|../$site_dir|" \
        "${root:?}/cmake/gr-alphamu.in" >"$usr/bin/gr-alphamu"
    cp "$root/LICENSE" "$usr/share/doc/gr-alphamu/copyright"
}

# Prints the control file for the files under the given folder.
describe_package() {
    local version minor libraries binaries modules=("${python_packages[@]:?}")
    version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$root/pyproject.toml")
    minor=$(/usr/bin/python3 -c 'import sys; print(sys.version_info.minor)')
    ((minor >= 11)) || modules+=(python3-tomli)
    # The libraries' names tie the package to this release of GNU Radio.
    mapfile -t binaries < <(find "$1" -type f -name '*.so*')
    libraries=$(dpkg-shlibdeps -O --warnings=0 --ignore-missing-info "${binaries[@]}")
    cat <<END
Package: gr-alphamu
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: gr-alphamu
Installed-Size: $(du -sk "$1" | cut -f1)
Depends: gnuradio (>= 3.10), python3 (>= 3.$minor~), python3 (<< 3.$((minor + 1))),
 $(printf '%s, ' "${modules[@]}")${libraries#*=}
Recommends: ${gtk:?}
Suggests: gnuradio-dev, python3-pip
Section: hamradio
Priority: optional
Description: Alpha-mu fading channels for GNU Radio
 Flat, multipath and MIMO fading blocks for GNU Radio Companion, Python and C++,
 and the gr-alphamu command, which verifies, fits and replays channels.
END
}

# Packs the build into dist/, and prints the file's path.
make_package() (
    set -e
    shopt -s inherit_errexit
    exec 9>"$build/lock"
    flock 9
    work=$build/deb
    tree=$work/debian/gr-alphamu
    rm -rf "$work"
    stage_files "$tree"
    cp -r "$root/tools/debian" "$tree/DEBIAN"
    # dpkg-shlibdeps expects to run in a source package.
    cd "$work"
    touch debian/control
    describe_package "$tree" >"$tree/DEBIAN/control"
    (cd "$tree" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
    # Neither the builder's umask nor the checkout's modes may hide a file from other users.
    chmod -R u=rwX,go=rX,a-s "$tree"
    chmod 755 "$tree"/{usr/bin/gr-alphamu,DEBIAN/postinst,DEBIAN/prerm}
    quietly dpkg-deb --root-owner-group --build "$tree" .
    mkdir -p "$root/dist"
    made=(*.deb)
    mv "${made[0]}" "$root/dist"
    printf '%s\n' "$root/dist/${made[0]}"
)

install_package() {
    say "installing $1"
    apt_install --reinstall --allow-downgrades "$1" || fail "could not install $1"
    say "installed; to remove it: sudo apt remove gr-alphamu"
    /usr/bin/python3 -E -c 'import sigmf' 2>/dev/null ||
        say "SigMF files also need sigmf, which apt lacks: sudo apt install python3-pip &&" \
            "/usr/bin/python3 -m pip install --user --break-system-packages sigmf"
}
