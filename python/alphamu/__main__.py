# SPDX-License-Identifier: GPL-3.0-or-later
"""``python -m gnuradio.alphamu`` is the ``gr-alphamu`` command."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
