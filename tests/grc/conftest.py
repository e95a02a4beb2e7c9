# SPDX-License-Identifier: GPL-3.0-or-later
import fcntl
import os
import re
from pathlib import Path

import pytest
from gnuradio import gr

from .editor import platform_with
from .support import EXAMPLES, ROOT, STORED, environment, grcc


def link_stock_blocks_in_use(folder):
    """GRC would take ten seconds to read them all."""
    users = [*EXAMPLES.glob("*.grc"), *ROOT.glob("tests/grc/*.py"), *STORED]
    words = set(re.findall(r"\w+", "".join(file.read_text() for file in users)))
    for stock in gr.prefs().get_string("grc", "global_blocks_path", "").split(":"):
        for file in Path(stock).glob("*.yml"):
            name = re.search(r"(?m)^id: *(\w+)", file.read_text())
            if name and name[1].rstrip("_") in words and not name[1].startswith("alphamu"):
                (folder / file.name).symlink_to(file)


@pytest.fixture(scope="session")
def grc_env(tmp_path_factory):
    stock = tmp_path_factory.mktemp("stock")
    link_stock_blocks_in_use(stock)
    only_those = {"GR_CONF_GRC_GLOBAL_BLOCKS_PATH": str(stock)}
    return environment(tmp_path_factory.mktemp("home")) | only_those


@pytest.fixture(scope="session")
def compiled(tmp_path_factory, grc_env):
    """The folder of the compiled example flowgraphs, made once for all of pytest's workers."""
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    folder = shared / "examples"
    with open(shared / "examples.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.exists():
            unfinished = tmp_path_factory.mktemp("compiling")
            grcc(EXAMPLES.glob("*.grc"), unfinished, grc_env)
            unfinished.rename(folder)
    return folder


@pytest.fixture(scope="session")
def platform(tmp_path_factory):
    return platform_with(ROOT / "grc", tmp_path_factory.mktemp("grc"))
