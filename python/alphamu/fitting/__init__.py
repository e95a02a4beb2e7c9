# SPDX-License-Identifier: GPL-3.0-or-later
"""Estimating alpha-mu fading from a measured envelope."""

from ._fit import fit
from ._result import FitResult, ModelFit

__all__ = ["FitResult", "ModelFit", "fit"]
