# SPDX-License-Identifier: GPL-3.0-or-later
"""Remarks for the user, which travel as warnings so that only the commands print."""

import warnings


class Note(UserWarning):
    """Something that was assumed or tolerated, or that the result should be read with."""


def note(message: str) -> None:
    """Tell the user something beside the result."""
    warnings.warn(message, Note, stacklevel=2)
