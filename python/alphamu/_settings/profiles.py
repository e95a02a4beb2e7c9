# SPDX-License-Identifier: GPL-3.0-or-later
"""The named delay profiles, as the C++ library has them."""

from __future__ import annotations

from types import SimpleNamespace as Profile

from .. import alphamu_python


def all_profiles() -> list[Profile]:
    """Return every profile, with the fields of ``alphamu_python._profiles`` as attributes."""
    return [Profile(**row) for row in alphamu_python._profiles()]


def find_profile(name: str) -> Profile:
    """Look a profile up, in any letter case."""
    profiles = {each.name.upper(): each for each in all_profiles()}
    if name.upper() not in profiles:
        names = ", ".join(each.name for each in profiles.values())
        raise ValueError(f"profile must be one of {names}, got {name!r:.60}")
    return profiles[name.upper()]
