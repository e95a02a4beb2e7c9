# SPDX-License-Identifier: GPL-3.0-or-later
"""The .deb, made from a copy of the tree, and installed and removed by apt in a scratch root."""

from pathlib import Path

import pytest
from gnuradio import alphamu

from ..grc.cases import BASE
from ..grc.support import run
from .readme import check_every_dependency, check_readme
from .scratch_root import ScratchRoot
from .support import BUILD_TIMEOUT, VERSION, copy_of_the_tree, for_building, save_flowgraph

pytestmark = [pytest.mark.slow, pytest.mark.packaging]


def check_deb_contents(deb):
    depends = run("dpkg-deb", "--field", deb, "Depends")
    wanted = ["gnuradio (>= 3.10", "libgnuradio-runtime", "libhwy", "python3 (<< 3."]
    modules = ("numpy", "scipy", "matplotlib", "soundfile", "h5py", "zmq", "jsonschema")
    wanted += [f"python3-{name}" for name in modules]
    assert [name for name in wanted if name not in depends] == []
    assert "-dev" not in depends
    entries = [line.split() for line in run("dpkg-deb", "--contents", deb).splitlines()]
    assert {entry[0] for entry in entries} == {
        "drwxr-xr-x",
        "-rwxr-xr-x",
        "-rw-r--r--",
        "lrwxrwxrwx",
    }
    assert {entry[1] for entry in entries} == {"root/root"}
    # Its sigmf comes with a licence, and cannot clash with one that Debian may yet package.
    paths = [entry[5] for entry in entries]
    assert "./usr/share/doc/gr-alphamu/copyright.sigmf" in paths
    assert {path.split("/")[5] for path in paths if "/dist-packages/" in path} == {"", "gnuradio"}


def check_system_install(system, folder):
    """The command, Python and GRC work with no variable set."""
    assert system.run("gr-alphamu", "--version").split() == ["gr-alphamu", VERSION]
    assert "python3/dist-packages/gnuradio/alphamu" in system.run(
        "python3", "-c", "from gnuradio import alphamu; print(alphamu.__file__)"
    )
    system.run("grcc", "-o", folder, save_flowgraph(folder))
    system.run("python3", "installed.py")
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in BASE.items()]
    system.run("gr-alphamu", "generate", "gains.cf32", "--samples", 100, *flags)
    for name in ("flowgraph.cf32", "gains.cf32"):
        assert (folder / name).read_bytes() == alphamu.Fader(**BASE).gains(100).tobytes()
    system.run("python3", "/usr/share/gnuradio/examples/alphamu/qpsk.py")
    check_every_dependency(system.run, folder)
    check_readme(system.run, folder)


def test_deb_installs_works_and_leaves_nothing(tmp_path):
    source, env = copy_of_the_tree(tmp_path / "a checkout"), for_building(tmp_path)
    # This umask would hide the files from other users.
    printed = run(source / "gr-alphamu", "package", env=env, timeout=BUILD_TIMEOUT, umask=0o077)
    deb = Path(printed.strip())
    assert deb.parent == source / "dist" and deb.name.startswith(f"gr-alphamu_{VERSION}_")
    assert run("git", "-C", source, "status", "--porcelain") == ""
    check_deb_contents(deb)

    with ScratchRoot(tmp_path) as system:
        for _ in range(2):  # installing again replaces the same version
            printed = system.run("sh", "-c", '"$0" install 2>&1', source / "gr-alphamu")
            assert "Setting up gr-alphamu" in printed and "Building CXX" not in printed
        source.rename(tmp_path / "gone")
        check_system_install(system, tmp_path)
        assert "/usr/bin/gr-alphamu" in system.written("usr")
        system.run("apt-get", "remove", "-y", "gr-alphamu")
        assert [path for path in system.written("usr", "var/lib") if "alphamu" in path] == []
        assert "gr-alphamu" not in system.run("dpkg", "--get-selections")
