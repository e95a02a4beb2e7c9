# SPDX-License-Identifier: GPL-3.0-or-later
import pytest

from .editor import platform_with
from .support import EXAMPLES, ROOT, environment, grcc


@pytest.fixture(scope="session")
def grc_env(tmp_path_factory):
    return environment(tmp_path_factory.mktemp("home"))


@pytest.fixture(scope="session")
def compiled(tmp_path_factory, grc_env):
    """The folder of the compiled example flowgraphs."""
    folder = tmp_path_factory.mktemp("examples")
    grcc(EXAMPLES.glob("*.grc"), folder, grc_env)
    return folder


@pytest.fixture(scope="session")
def platform(tmp_path_factory):
    return platform_with(ROOT / "grc", tmp_path_factory.mktemp("grc"))
