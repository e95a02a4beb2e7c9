# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
#
# Installs what a checkout needs, and builds it. Sourced by ./gr-alphamu and .ci/run, which
# set $root. Nothing here writes to stdout or reads stdin: both belong to the command.

build=${ALPHAMU_BUILD_DIR:-${root:?}/build}
[[ $build == /* ]] || build=$PWD/$build
venv=$build/venv
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

gnuradio_packages=(gnuradio gnuradio-dev pybind11-dev)
engine_packages=(g++ make cmake pkg-config libhwy-dev libboost-dev libeigen3-dev)
python_packages=(python3-numpy python3-scipy python3-matplotlib python3-soundfile python3-h5py
    python3-zmq)
build_packages=("${engine_packages[@]}" python3-dev python3-venv "${python_packages[@]}")
# shellcheck disable=SC2034
test_packages=(python3-pytest python3-pytest-xdist python3-hypothesis python3-mpmath git xvfb xauth
    codec2)

say() { printf 'gr-alphamu: %s\n' "$*" >&2; }

fail() {
    say "error: $*"
    exit 2
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) || {
        printf '%s\n' "$output" >&2
        return 1
    }
}

has() { command -v "$1" >/dev/null; }

uses_apt() { has apt-get && has dpkg-query; }

list_dependencies() {
    cat >&2 <<'END'
gr-alphamu needs:
  GNU Radio 3.10 with its headers, and the pybind11 it was built with
  a C++17 compiler, make, and CMake 3.21 or later
  Highway 1.0.3 or later, Eigen 3.3 or later, and the Boost headers
  Python 3.10 or later with its headers, venv, NumPy, SciPy and Matplotlib
  for WAV files: soundfile
  for MATLAB 7.3 files: h5py
  for the emulator: pyzmq, and on Python 3.10 also tomli
  for the tests: pytest, pytest-xdist, Hypothesis, mpmath, git and Xvfb
  for the slow tests: codec2, and optionally Dask's distributed
  for the benchmark: IT++
END
}

# Prints those of the named Debian packages that are not installed.
missing_packages() {
    local present package
    present=$(dpkg-query -W -f '${db:Status-Status}:${Package}\n' "$@" 2>/dev/null) || true
    for package; do
        [[ $'\n'$present$'\n' == *$'\n'"installed:$package"$'\n'* ]] || echo "$package"
    done
}

# Runs apt-get install as root: directly, or through sudo.
apt_install() {
    local sudo=()
    if (($(id -u) != 0)); then
        has sudo || fail "there is no sudo; as root, run: apt-get install $*"
        sudo=(sudo)
        say "apt-get needs sudo"
    fi
    # One unreachable third-party source fails the update, but need not fail the install.
    [[ $* == *.deb ]] || quietly "${sudo[@]}" apt-get update || true
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -q \
        --no-install-recommends -o DPkg::Lock::Timeout=120 "$@" >&2 </dev/null
}

# Installs the named Debian packages, if this is Debian or Ubuntu and any is missing.
need_packages() {
    uses_apt || return 0
    local missing
    read -r -d '' -a missing < <(missing_packages "$@") || true
    ((${#missing[@]})) || return 0
    say "installing ${missing[*]}"
    apt_install "${missing[@]}" || {
        list_dependencies
        fail "could not install ${missing[*]}; the packages are in Debian 12 and Ubuntu 24.04 on"
    }
}

# Prints the first Python that imports GNU Radio. It need not be the first on PATH.
find_python() {
    local python
    while IFS= read -r python; do
        [[ $python != "$venv"/* ]] || continue
        "$python" -c 'import sys, gnuradio.gr; print(sys.executable)' 2>/dev/null </dev/null &&
            return
    done < <(type -aP python3; echo /usr/bin/python3)
    return 1
}

# Installs the packages for building, with any named here, and makes the venv.
prepare() {
    local wanted=("${build_packages[@]}" "$@")
    # A GNU Radio from source or conda is used as it is.
    if uses_apt && { [[ -z $(missing_packages gnuradio) ]] ||
        ! { venv_is_current || find_python >/dev/null; }; }; then
        wanted=("${gnuradio_packages[@]}" "${wanted[@]}")
    fi
    need_packages "${wanted[@]}"
    mkdir -p "$build" || fail "cannot create $build; set ALPHAMU_BUILD_DIR to another folder"
    venv_is_current || locked make_venv
}

# What the build was made from. If the checkout moves or GNU Radio changes, it starts over.
surroundings() {
    printf '%s\n' "$root" "$build"
    "$venv/bin/python" -c '
import sys; del sys.path[0]
import importlib.util, pathlib
folder = pathlib.Path(importlib.util.find_spec("gnuradio.gr").origin).parent
print(sys.version, [(str(f), f.stat().st_mtime) for f in folder.glob("gr_python*")])
' 2>/dev/null </dev/null
}

venv_is_current() {
    [[ -f $venv/surroundings && $(surroundings) == "$(<"$venv/surroundings")" ]]
}

make_venv() {
    ! venv_is_current || return 0
    local python
    python=$(find_python) || {
        list_dependencies
        fail "no python3 on PATH can import gnuradio"
    }
    if [[ -f $venv/surroundings ]]; then
        say "the checkout has moved or GNU Radio has changed; starting over"
        rm -rf "$build"/{CMakeCache.txt,CMakeFiles,built} "$build"/{lib,python,bench}/CMakeFiles
    fi
    quietly "$python" -m venv --clear --system-site-packages --without-pip "$venv" ||
        fail "could not make a venv in $venv"
    printf '%s\n' "$python" >"$venv/gnuradio-python"
    surroundings >"$venv/surroundings" ||
        fail "a venv made from $python does not see GNU Radio; run this outside other venvs"
}

# Runs a function while no other set-up of this build folder does.
locked() {
    (
        if has flock; then flock 9; fi
        "$@"
    ) 9>"$build/lock" || exit
}

# Installs pip requirements into the venv, holding NumPy at the release GNU Radio runs on.
need_pip() {
    local requirement
    for requirement; do
        grep -qsxF -- "$requirement" "$venv/requirements" || {
            (locked install_pip "$@")
            return
        }
    done
}

run_pip() {
    { [[ -e $venv/bin/pip3 ]] || quietly "$venv/bin/python" -m ensurepip; } &&
        quietly "$venv/bin/python" -m pip "$@"
}

install_pip() {
    say "installing $* into $venv"
    "$venv/bin/python" -c 'import numpy; print("numpy==" + numpy.__version__)' \
        >"$venv/constraints" &&
        run_pip install -c "$venv/constraints" "$@" &&
        printf '%s\n' "$@" >>"$venv/requirements"
}

# Python reads TOML by itself from 3.11 on.
need_toml() {
    "$venv/bin/python" -I -c 'import tomllib' 2>/dev/null || need_pip 'tomli>=1.2' ||
        fail "could not install tomli, which reads the emulator's scenarios"
}

is_built() {
    [[ -f $build/built && -f $build/CMakeCache.txt ]] &&
        compgen -G "$(printf %q "$build")/python/gnuradio/alphamu/alphamu_python*.so" >/dev/null &&
        [[ -z $(cd "$root" && find CMakeLists.txt pyproject.toml cmake include lib tools/*.py \
            python/{CMakeLists.txt,alphamu/bindings,alphamu/*.json} \
            -newer "$build/built" -print -quit) && ! $root/python/alphamu -nt $build/built ]]
}

# Configures with the given CMake arguments, and builds one target.
build_target() {
    local target=$1
    shift
    quietly cmake -S "$root" -B "$build" -DPython_EXECUTABLE="$(<"$venv/gnuradio-python")" "$@" || {
        list_dependencies
        fail "could not configure the build in $build"
    }
    cmake --build "$build" --target "$target" --parallel "$jobs" >&2 </dev/null ||
        fail "the build in $build failed"
}

build_all() {
    ! is_built || return 0
    say "building in $build"
    # Stamped before the build, so that an edit made meanwhile is built next time.
    touch "$build/building"
    build_target all
    mv "$build/building" "$build/built"
}

# Builds if need be, and makes the checkout's package and GRC blocks the ones in use.
activate() {
    is_built || locked build_all
    export ALPHAMU_BUILD_DIR=$build
    export PATH=$venv/bin:$PATH
    export PYTHONPATH=$build/python${PYTHONPATH:+:$PYTHONPATH}
    export GRC_BLOCKS_PATH=$root/grc${GRC_BLOCKS_PATH:+:$GRC_BLOCKS_PATH}
}
