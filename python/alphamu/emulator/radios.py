# SPDX-License-Identifier: GPL-3.0-or-later
"""A radio as a scenario describes it: its ports and its noise."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..parameters import RANGES
from . import keys

NOISE_KEYS = ("noise_db", "snr_db")
_HINTS = {
    "tx_port": "the radio's tx_port is called tx",
    "rx_port": "the radio's rx_port is called rx",
    "gain_db": "set it on the radio's links",
}


@dataclass(frozen=True)
class RadioSettings:
    """The address of each antenna in each direction, and ``noise_db`` or ``snr_db`` if given."""

    tx: tuple[str, ...]
    rx: tuple[str, ...]
    noise: Mapping[str, float | None]


def read_noise(table: Mapping[str, Any], *, receives: bool) -> dict[str, float | None]:
    """Return the table's ``noise_db`` or ``snr_db``. The word "none" stands for no noise."""
    given = [key for key in NOISE_KEYS if key in table]
    if len(given) > 1:
        raise ValueError("snr_db stands in place of noise_db, so give only one of them")
    if given and not receives:
        raise ValueError(f"{given[0]} needs rx, since noise is added where a radio receives")
    return {
        key: None
        if table[key] in (None, "none")
        else keys.number(key, table[key], *RANGES["noise_db"])
        for key in given
    }


def _addresses(table: Mapping[str, Any], side: str) -> tuple[str, ...]:
    if side not in table:
        return ()
    given = table[side] if isinstance(table[side], list) else [table[side]]
    most = int(RANGES[f"n_{side}"][1])
    if not 1 <= len(given) <= most:
        raise ValueError(
            f"{side} must list from 1 to {most} addresses, one for each antenna, got {len(given)}"
        )
    return tuple(keys.address(side, each, bound=side == "rx") for each in given)


def read_radio(table: Any) -> RadioSettings:
    """Check one of the tables under ``radios``."""
    keys.check_table(table, ("tx", "rx", *NOISE_KEYS), _HINTS)
    tx, rx = _addresses(table, "tx"), _addresses(table, "rx")
    if not tx and not rx:
        raise ValueError('a radio needs tx, rx or both, as in tx = "tcp://127.0.0.1:2000"')
    return RadioSettings(tx, rx, read_noise(table, receives=bool(rx)))
