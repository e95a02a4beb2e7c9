# SPDX-License-Identifier: GPL-3.0-or-later
"""Print where Python packages belong under an install prefix, relative to it."""

import site
import sys
from pathlib import Path


def site_dir(prefix: Path) -> Path:
    """Prefer a folder that this Python already searches, such as Debian's dist-packages."""
    for folder in map(Path, site.getsitepackages()):
        if folder.is_relative_to(prefix) and folder.relative_to(prefix).parts[0].startswith("lib"):
            return folder.relative_to(prefix)
    return Path(f"lib/python{sys.version_info.major}.{sys.version_info.minor}/site-packages")


if __name__ == "__main__":
    print(site_dir(Path(sys.argv[1])))
