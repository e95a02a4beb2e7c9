# SPDX-License-Identifier: GPL-3.0-or-later
"""What a user does after installing. `run` starts a program in `folder`, as that user would."""

import json
import shutil

from ..docs.pages import snippets
from ..grc.support import ROOT

CHANNEL = ["--alpha", 2, "--mu", 1, "--doppler", 0.05]

# MATLAB 7.3 is HDF5 behind a header of its own.
WRITE_MAT = """
import h5py
from gnuradio import alphamu
with h5py.File("walk.mat", "w", userblock_size=512) as file:
    file["walk"] = alphamu.Fader(2, 1, 0.05).envelope(20000)[None].astype(float)
    file["walk"].attrs["MATLAB_class"] = b"double"
with open("walk.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\\0\\2IM")
"""


def check_readme(run, folder):
    """The snippets that need neither the checkout nor a screen or radio run as pasted."""
    usable = [
        snippet
        for snippet in snippets((ROOT / "README.md").read_text())
        if not snippet.long and "./gr-alphamu" not in snippet.code
    ]
    assert {snippet.language for snippet in usable} == {"sh", "python"}
    for snippet in usable:
        script = folder / f"line_{snippet.line}"
        script.write_text(snippet.code)
        run(*(["python3"] if snippet.language == "python" else ["bash", "-eo", "pipefail"]), script)


def check_every_dependency(run, folder):
    """SigMF, MATLAB 7.3 and the emulator work with no further step."""
    run("gr-alphamu", "generate", "a.sigmf-meta", *CHANNEL, "--samples", 99)
    run("gr-alphamu", "apply", "a.sigmf-meta", "b.sigmf-meta", *CHANNEL)
    assert (folder / "b.sigmf-data").stat().st_size == 99 * 8
    run("python3", "-c", WRITE_MAT)
    assert "alpha" in json.loads(run("gr-alphamu", "fit", "walk.mat", "--json"))
    shutil.copy(ROOT / "tests/install/between_radios.py", folder)
    assert run("python3", "between_radios.py").split()[-1] == "relayed"
