# SPDX-License-Identifier: GPL-3.0-or-later
import pytest

from .support import environment


@pytest.fixture(scope="session")
def grc_env(tmp_path_factory):
    return environment(tmp_path_factory.mktemp("home"))
