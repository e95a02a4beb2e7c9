# SPDX-License-Identifier: GPL-3.0-or-later
import fcntl
import os

import pytest

from .editor import platform_with
from .support import EXAMPLES, ROOT, environment, grcc, only_stock_blocks_in_use


@pytest.fixture(scope="session")
def grc_env(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    return environment(home) | only_stock_blocks_in_use(home)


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
