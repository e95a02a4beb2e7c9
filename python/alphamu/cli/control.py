# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu control``: print a running emulator's status, or change one of its links."""

from __future__ import annotations

import argparse
import json
from typing import Any

from ..emulator import keys
from ..emulator.control import ask
from ..emulator.display import status_lines
from ..emulator.links import LIVE_KEYS
from ..emulator.radios import NOISE_KEYS
from ..emulator.scenario import DEFAULT_CONTROL
from .arguments import add_channel_arguments, number, settings_from_flags

_EPILOG = """\
examples:
  gr-alphamu control                             print the status
  gr-alphamu control cell1 --gain-db -20         change a link, in both directions
  gr-alphamu control cell1 --mu 0.7 --at 30      change it when the time is 30 s
  gr-alphamu control ue1 --snr-db 10             change a radio's noise

A value that you leave out stays as it is."""


def _level(text: str) -> float | str:
    return "none" if text.strip().lower() == "none" else number(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add this command's flags."""
    parser.epilog = _EPILOG
    add = parser.add_argument
    add(
        "name",
        nargs="?",
        metavar="LINK",
        help="The link to change, or the radio whose noise is to change. Without it, the status "
        "is printed.",
    )
    add(
        "--at",
        type=number,
        metavar="S",
        help="The time of the change, in seconds of samples. The default is at once.",
    )
    add(
        "--address",
        default=DEFAULT_CONTROL,
        help=f"The emulator's control port or address. The default is {DEFAULT_CONTROL}.",
    )
    add(
        "--timeout",
        type=number,
        default=5,
        metavar="S",
        help="How many seconds to wait for the answer. The default is 5.",
    )
    add("--json", action="store_true", help="Print the emulator's answer as JSON.")
    noise = parser.add_argument_group("a radio's noise").add_mutually_exclusive_group().add_argument
    noise(
        "--snr-db",
        type=_level,
        metavar="DB",
        help="Put the noise this far below the mean power that the strongest link had at first.",
    )
    noise(
        "--noise-db",
        type=_level,
        metavar="DB",
        help="The power of the noise, where 0 dB is a power of 1. 'none' turns it off.",
    )
    add_channel_arguments(parser, dict.fromkeys(LIVE_KEYS), LIVE_KEYS)


def _request(args: argparse.Namespace) -> dict[str, Any]:
    channel = settings_from_flags(args).to_mapping()
    noise = {key: getattr(args, key) for key in NOISE_KEYS if getattr(args, key) is not None}
    when = {} if args.at is None else {"at": args.at}
    if args.name is None:
        if channel or noise or when:
            raise ValueError("name what is to change, as in: gr-alphamu control cell --gain-db -20")
        return {}
    if noise and not channel:
        return {"radio": args.name} | when | noise
    return {"link": args.name} | when | channel | noise


def run(args: argparse.Namespace) -> int:
    """Send one message, and print the answer."""
    address = keys.address("--address", args.address, bound=False)
    reply = ask(address, _request(args), keys.number("--timeout", args.timeout, 0.001, 1e6))
    if args.json:
        print(json.dumps(reply, indent=2))
    if not reply["ok"]:
        raise ValueError(f"the emulator refused the change: {reply['error']}")
    if not args.json and args.name is None:
        print("\n".join(status_lines(reply)))
    elif not args.json:
        print(f"{args.name} changes at {reply['at']:.6f} s, which is sample {reply['sample']}")
    return 0
