# SPDX-License-Identifier: GPL-3.0-or-later
"""Settings for every test."""

from hypothesis import HealthCheck, settings

# The same examples on every run, and no verdict that depends on the machine's load.
settings.register_profile(
    "repeatable", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("repeatable")


def pytest_collection_modifyitems(items):
    """Start the files that build packages first, lest one worker be left with them at the end."""
    longest = {item.path for item in items if item.get_closest_marker("packaging")}
    items.sort(key=lambda item: item.path not in longest)
