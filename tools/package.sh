# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
#
# Makes and installs the .deb. Sourced by ./gr-alphamu, after setup.sh.

site_dir=lib/python3/dist-packages
# Debian 12 lacks sigmf, so the .deb carries this release, and depends on what it imports.
carried_sigmf=1.14.0
sigmf_packages=(python3-jsonschema python3-defusedxml python3-packaging)

# Installs what packaging needs, with any packages named here, and builds.
prepare_package() {
    local otherwise="docs/guides/install.md explains CMake and pip" found
    uses_apt || fail "a .deb needs Debian or Ubuntu; $otherwise"
    prepare dpkg-dev "$@"
    found=$("${venv:?}/bin/python" -c 'from gnuradio import gr; print(gr.__path__[0])')
    [[ $found == /usr/$site_dir/* ]] ||
        fail "a .deb needs the GNU Radio that apt installs, not $found; $otherwise"
    [[ -d ${build:?}/sigmf-$carried_sigmf ]] || (locked fetch_sigmf) ||
        fail "could not fetch sigmf $carried_sigmf with pip; the .deb carries a copy of it"
    activate
}

fetch_sigmf() {
    local folder=$build/sigmf-$carried_sigmf
    [[ ! -d $folder ]] || return 0
    say "fetching sigmf $carried_sigmf"
    rm -rf "$folder.part"
    run_pip install --no-deps --no-compile --target "$folder.part" "sigmf==$carried_sigmf" &&
        mv "$folder.part" "$folder"
}

# Only gr-alphamu looks in _carried, and only if Python finds no other sigmf.
stage_sigmf() {
    local fetched=$build/sigmf-$carried_sigmf carried=/usr/$site_dir/gnuradio/alphamu/_carried
    mkdir "$1$carried"
    cp -r "$fetched/sigmf" "$1$carried"
    {
        cat <<END
$carried/sigmf is an unchanged copy of sigmf-python $carried_sigmf,
from https://github.com/sigmf/sigmf-python. Its authors hold the copyright, and license it under
the GNU Lesser General Public License, version 3 or later, which follows. That licence adds
permissions to the GNU General Public License, which is in the file named copyright.

END
        cat /usr/share/common-licenses/LGPL-3
    } >"$1/usr/share/doc/gr-alphamu/copyright.sigmf"
}

# Lays the build out under the given folder for the system's Python, whatever prefix and venv it
# was configured for. So the package needs no build of its own.
stage_files() {
    local usr=$1/usr package
    # Naming the component keeps the manifest of a `make install` from being overwritten.
    DESTDIR=$1 quietly cmake --install "$build" --prefix /usr --component Unspecified --strip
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
    local version minor libraries binaries modules=("${python_packages[@]:?}" "${sigmf_packages[@]}")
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
Suggests: gnuradio-dev
Section: hamradio
Priority: optional
Description: Alpha-mu fading channels for GNU Radio
 Flat, multipath and MIMO fading blocks for GNU Radio Companion, Python and C++,
 and the gr-alphamu command, which verifies, fits, replays and emulates channels.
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
    stage_sigmf "$tree"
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
}
