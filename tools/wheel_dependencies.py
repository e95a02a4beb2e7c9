# SPDX-License-Identifier: GPL-3.0-or-later
"""The wheel's dependencies, with NumPy held to the major release that GNU Radio runs on.

Without the bound, pip would fetch NumPy 2 along with a new SciPy or Matplotlib, and a
GNU Radio built for NumPy 1 would then fail in that venv.
"""

import subprocess
import sys
from collections.abc import Mapping
from typing import Any


def _numpy_major() -> int | None:
    # pip's isolated builds hide the system's packages through PYTHONPATH; -E undoes that.
    for flags in ("-B", "-BE"):
        probe = [sys.executable, flags, "-c", "import numpy; print(numpy.__version__)"]
        result = subprocess.run(probe, capture_output=True, text=True, check=False)
        if result.returncode == 0:
            return int(result.stdout.split(".")[0])
    return None


def dynamic_metadata(settings: Mapping[str, Any], _project: object) -> dict[str, list[str]]:
    """Return the dependencies listed in pyproject.toml, and the bound."""
    major = _numpy_major()
    bound = [] if major is None else [f"numpy<{major + 1}"]
    return {"dependencies": [*settings["dependencies"], *bound]}


def dynamic_wheel(_settings: object) -> dict[str, bool]:
    """Say that the dependencies follow the machine that builds the wheel."""
    return {"dependencies": True}
