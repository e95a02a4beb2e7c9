# SPDX-License-Identifier: GPL-3.0-or-later
"""A C++ program may include any one public header, and nothing before it."""

import subprocess
from pathlib import Path

import pytest

INCLUDE = Path(__file__).resolve().parents[2] / "include"


@pytest.mark.slow
@pytest.mark.parametrize("header", sorted(INCLUDE.rglob("*.h")), ids=lambda path: path.name)
def test_a_header_stands_alone(header):
    command = ["c++", "-std=c++17", "-fsyntax-only", "-x", "c++", f"-I{INCLUDE}", "-"]
    source = f"#include <{header.relative_to(INCLUDE)}>\n"
    done = subprocess.run(command, input=source, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
