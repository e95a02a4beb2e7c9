# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu emulate``: join virtual radios through fading channels."""

from __future__ import annotations

import argparse
import json
import secrets
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from .._settings import flag
from ..emulator.links import LINK_KEYS
from ..emulator.scenario import DEFAULT_CONTROL, parse_scenario, read_scenario
from .arguments import add_channel_arguments, number, settings_from_flags, whole_number

_SAMP_RATE = 11.52e6
_MOST_UES = 100
_OWN_FLAGS = ("ues", "samp_rate", "noise_db", "snr_db", "control")
_EPILOG = """\
examples:
  gr-alphamu emulate examples/scenarios/three_handsets.toml
  gr-alphamu emulate --ues 3 --profile EVA --doppler 70 --snr-db 25
  gr-alphamu emulate --ues 3 --profile EVA --doppler 70 --print-scenario > cell.toml

With flags, the base station has tx_port 2000 and rx_port 2001 on 127.0.0.1. Handset k
has tx_port 2001 + 100 k and rx_port 2000 + 100 k, and its link is called cellk.
The radios may start, stop and start again in any order. The emulator runs until Ctrl-C.
'gr-alphamu control' prints its status, or changes a link while it runs."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add this command's flags."""
    parser.epilog = _EPILOG
    parser.add_argument(
        "scenario",
        nargs="?",
        metavar="SCENARIO.toml",
        help="A file that describes the radios, links and events. It takes the place of the flags.",
    )
    group = parser.add_argument_group("one base station and its handsets, without a file")
    add = group.add_argument
    add("--ues", type=whole_number, metavar="N", help="The number of handsets. The default is 1.")
    add(
        "--samp-rate",
        type=number,
        metavar="HZ",
        help="The sample rate, which must equal the radios' base_srate. The default is 11.52M.",
    )
    noise = group.add_mutually_exclusive_group().add_argument
    noise(
        "--snr-db",
        type=number,
        metavar="DB",
        help="Add noise at each receiver, this far below the mean power of its strongest link.",
    )
    noise(
        "--noise-db",
        type=number,
        metavar="DB",
        help="Add noise of this power at each receiver, where 0 dB is a power of 1.",
    )
    add(
        "--control",
        metavar="ADDRESS",
        help=f"The port or address for control messages. The default is {DEFAULT_CONTROL}.",
    )
    add(
        "--print-scenario",
        action="store_true",
        help="Print the scenario that the flags stand for, and do not run it.",
    )
    single_antenna = [key for key in LINK_KEYS if "correlation" not in key and key != "los_matrix"]
    add_channel_arguments(parser, {"alpha": 2, "mu": 1}, single_antenna)


def _tables(args: argparse.Namespace) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Yield the scenario that the flags stand for, as each table's heading and keys."""
    ues = 1 if args.ues is None else args.ues
    if not 1 <= ues <= _MOST_UES:
        raise ValueError(f"--ues must be from 1 to {_MOST_UES}, got {ues}; a file may have more")
    channel = settings_from_flags(args).to_mapping()
    top = {"samp_rate": _SAMP_RATE if args.samp_rate is None else args.samp_rate}
    seed = channel.pop("seed", 0)
    top["seed"] = secrets.randbits(63) if seed == "none" else seed
    yield "", top | ({"control": args.control} if args.control else {})
    noise = {key: getattr(args, key) for key in ("noise_db", "snr_db")}
    noise = {key: value for key, value in noise.items() if value is not None}
    ports = {"gnb": (2000, 2001)}
    ports |= {f"ue{k}": (2001 + 100 * k, 2000 + 100 * k) for k in range(1, ues + 1)}
    for name, (tx, rx) in ports.items():
        yield (
            f"radios.{name}",
            {"tx": f"tcp://127.0.0.1:{tx}", "rx": f"tcp://127.0.0.1:{rx}"} | noise,
        )
    for k in range(1, ues + 1):
        yield f"links.cell{k}", {"between": ["gnb", f"ue{k}"]} | channel


def _as_toml(heading: str, table: Mapping[str, Any]) -> str:
    # These values are written alike in JSON and TOML, which alone must escape the character DEL.
    lines = [f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in table.items()]
    return f"[{heading}]\n" * bool(heading) + "".join(lines).replace("\x7f", "\\u007f")


def run(args: argparse.Namespace) -> int:
    """Check the scenario, and run it until a signal ends the program."""
    given = [key for key in _OWN_FLAGS if getattr(args, key) is not None]
    given += [key for key in args.channel_names if hasattr(args, key)]
    if args.scenario:
        if extra := given + ["print_scenario"] * args.print_scenario:
            raise ValueError(
                f"{flag(extra[0])} does not go with a scenario file, which holds all the settings"
            )
        scenario = read_scenario(args.scenario)
    elif given:
        text = "\n".join(_as_toml(*table) for table in _tables(args))
        scenario = parse_scenario(text, Path.cwd())
        if args.print_scenario:
            print(text, end="")
            return 0
    else:
        raise ValueError(
            "give a scenario file, or flags such as --ues 1 --profile EPA --doppler 5 "
            "(see 'gr-alphamu emulate --help')"
        )

    from ..emulator.display import Display
    from ..emulator.ending import ending_promptly
    from ..emulator.server import Server

    with ending_promptly(), Server(scenario, Display(sys.stderr)) as server:
        server.run()
    return 0
