# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure speed and memory, beside peers in the same run. Keep the machine otherwise idle."""

from __future__ import annotations

import argparse
import json
import os
import platform
import re
import subprocess
import sys
from pathlib import Path

import arrays
import emulator
import sections
import start
from gnuradio import alphamu, gr
from gnuradio.alphamu.alphamu_python import _stages
from meters import probe_path
from sections import USUAL

FORMAT_VERSION = 2
SECTIONS = sections.SECTIONS | arrays.SECTIONS | start.SECTIONS | emulator.SECTIONS


def machine() -> dict[str, object]:
    """What the figures depend on."""
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text(encoding="utf-8"))
    return {
        "cpu": model[1] if model else platform.machine(),
        "cores": len(os.sched_getaffinity(0)),
        "simd": _stages.simd_targets()[0],
        "gnuradio": gr.version(),
        "alphamu": alphamu.__version__,
    }


def arguments() -> argparse.Namespace:
    """Read and check the command line."""
    parser = argparse.ArgumentParser(prog="gr-alphamu bench", description=__doc__)
    parser.add_argument(
        "sections",
        nargs="*",
        metavar="SECTION",
        help=f"all, or any of {', '.join(SECTIONS)} (default: {' '.join(USUAL)})",
    )
    parser.add_argument("--rounds", type=int, default=5, help="repeats of each timing (default: 5)")
    parser.add_argument("--json", action="store_true", help="print JSON, and the table to stderr")
    given = parser.parse_args()
    given.sections = list(SECTIONS) if "all" in given.sections else given.sections or USUAL
    for name in set(given.sections) - set(SECTIONS):
        parser.error(f"section must be one of {', '.join(SECTIONS)}, got {name!r}")
    if not 1 <= given.rounds <= 1000:
        parser.error(f"--rounds must be from 1 to 1000, got {given.rounds}")
    if not probe_path().exists():
        parser.error(f"{probe_path()} is not built; run this as ./gr-alphamu bench")
    return given


def main() -> None:
    """Run the sections, printing each figure as it comes."""
    given = arguments()
    table = sys.stderr if given.json else sys.stdout
    facts = machine()
    print(", ".join(f"{name}: {value}" for name, value in facts.items()), file=table)
    print(f"alpha 2.4, mu 1.3; median (range) of {given.rounds} rounds", file=table)

    report: dict[str, list[dict[str, object]]] = {}
    for name in given.sections:
        print(f"\n{name}: {SECTIONS[name].__doc__}", file=table, flush=True)
        report[name] = []
        for figure in SECTIONS[name](given.rounds):
            print(figure.as_line(), file=table, flush=True)
            report[name].append(figure.as_dict())

    if given.json:
        head = {"format_version": FORMAT_VERSION, "machine": facts, "rounds": given.rounds}
        print(json.dumps(head | {"sections": report}, indent=2))


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as error:
        sys.exit(f"bench: {' '.join(error.cmd)} failed")
    except KeyboardInterrupt:
        sys.exit(130)
