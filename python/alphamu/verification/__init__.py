# SPDX-License-Identifier: GPL-3.0-or-later
"""Running a flat channel and holding it against the theory.

plan (how long, at what rate) → sources → survey (measurements) → checks → outcome → report and
plot. `verify` joins them, and `VerifyResult` is what its caller sees.
"""

from .result import VerifyResult
from .run import verify

__all__ = ["VerifyResult", "verify"]
