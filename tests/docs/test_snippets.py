# SPDX-License-Identifier: GPL-3.0-or-later
"""Every snippet in the manual runs as pasted.

A page's snippets run in order in one folder, each in a new shell or Python. The folder is empty,
or is a copy of the checkout if the page calls ./gr-alphamu. Long snippets are only parsed.
"""

import os
import shlex
import shutil
import sys

import pytest

from ..grc.support import ROOT, environment, run
from ..install.support import NOT_SOURCES
from .pages import LONG, PAGES, name_of, snippets

REFUSE = f'{{ echo "$0 $*: put {LONG} before this snippet" >&2; exit 1; }}'
PYTHON = f'exec {shlex.quote(sys.executable)} "$@"'
COMMAND = 'GR_CONF_LOG_LOG_FILE=stderr exec python3 -m gnuradio.alphamu "$@"'

# The build under test is already active, so the launcher has nothing to set up.
LAUNCHER = f"""
case $1 in
run) shift; exec "$@" ;;
test | bench | endurance | package | install) {REFUSE} ;;
*) exec gr-alphamu "$@" ;;
esac
"""
# A snippet that lacks its mark must not change this machine.
TOOLS = {"python": PYTHON, "python3": PYTHON, "gr-alphamu": COMMAND}
TOOLS |= dict.fromkeys(("sudo", "apt", "apt-get", "pip", "pip3", "make"), REFUSE)


def write_script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


def run_page(text, scratch):
    """Run the snippets that are not long, and return the folder that they ran in."""
    tools, folder = scratch / "bin", scratch / "folder"
    tools.mkdir()
    for name, body in TOOLS.items():
        write_script(tools / name, body)
    short = [snippet for snippet in snippets(text) if not snippet.long]
    if any("./gr-alphamu" in snippet.code for snippet in short):
        shutil.copytree(ROOT, folder, ignore=NOT_SOURCES)
        write_script(folder / "gr-alphamu", LAUNCHER)
    folder.mkdir(exist_ok=True)

    env = environment(scratch) | {"MPLBACKEND": "agg"}
    env["PATH"] = f"{tools}{os.pathsep}{env['PATH']}"
    for snippet in short:
        script = scratch / f"line_{snippet.line}"
        script.write_text(snippet.code)
        runner = [sys.executable] if snippet.language == "python" else ["bash", "-eo", "pipefail"]
        run(*runner, script, env=env, cwd=folder, input="", timeout=300)
    return folder


def has_short_snippets(page):
    return any(not snippet.long for snippet in snippets(page.read_text()))


def marks(page):
    return () if page.name == "README.md" else (pytest.mark.slow, pytest.mark.manual)


@pytest.mark.parametrize(
    "page",
    [pytest.param(page, marks=marks(page)) for page in PAGES if has_short_snippets(page)],
    ids=name_of,
)
def test_snippets_run_as_pasted(page, tmp_path):
    run_page(page.read_text(), tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_snippets_parse(page):
    for snippet in snippets(page.read_text()):
        if snippet.language == "python":
            compile(snippet.code, f"{name_of(page)}:{snippet.line}", "exec")
        else:
            run("bash", "-n", input=snippet.code)


def test_snippets_share_their_folder_and_long_ones_are_left_out(tmp_path):
    page = f"```sh\necho 1 > a\n```\n{LONG}\n```sh\nrm a\n```\n```console\n$ cp a b\nrm b\n```\n"
    assert (run_page(page, tmp_path) / "b").read_text() == "1\n"


@pytest.mark.parametrize(
    ("language", "code", "complaint"),
    [
        ("python", "np.ones(3)", "NameError"),
        ("sh", "cat walk.csv | wc\ntrue", "walk.csv"),
        ("sh", "make --version", "before this snippet"),
        ("bash", "true", "nothing runs"),
    ],
)
def test_a_faulty_snippet_is_noticed(language, code, complaint, tmp_path):
    with pytest.raises(AssertionError, match=complaint):
        run_page(f"```{language}\n{code}\n```\n", tmp_path)
