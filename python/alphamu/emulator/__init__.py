# SPDX-License-Identifier: GPL-3.0-or-later
"""The testbed emulator behind ``gr-alphamu emulate``, which joins virtual radios through channels.

`read_scenario` reads a scenario file, and its result builds the very faders that the emulator runs,
so a run can be repeated offline. The rest of the package is private, and has three layers:

- `scenario`, `links` and `keys` describe and check what is to be emulated.
- `testbed`, `timeline`, `transmitter` and `receiver` decide which sample goes where. They know no
  socket and read no clock.
- `server` and `ports` connect those to ZeroMQ, and `display` shows the status.
"""

from .scenario import Scenario, read_scenario

__all__ = ["Scenario", "read_scenario"]
