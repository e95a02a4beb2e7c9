# SPDX-License-Identifier: GPL-3.0-or-later
"""One channel of a recording or one column of a table, in the form that a fit takes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from .._formats.recording import Recording
from .audio import analytic

_DECIBELS = re.compile(r"(?<![a-z])db(m|w|v|fs|uv)?(?![a-z])", re.IGNORECASE)
# Audio has about as much energy below zero as above it. Levels in dB seldom do.
_BALANCE = 0.8


class Measurement:
    """A recording that slices as an array does, holding only the samples that are asked for.

    ``unit`` is None if the user stated none, and ``audio`` if the samples are to tell. ``shown``
    hands chunks on while it shows how many of a total are done, under a label.
    """

    def __init__(
        self,
        recording: Recording,
        unit: str | None,
        audio: bool | None,
        shown: Callable[[Iterable[np.ndarray], str, int], Iterator[np.ndarray]],
    ) -> None:
        if recording.width > 1:
            last = recording.width - 1
            raise ValueError(
                f"the file has {last + 1} channels; choose one with --channel, from 0 to {last}"
            )
        if unit is None and _DECIBELS.search(recording.variable or ""):
            raise ValueError(f"{recording.variable!r} seems to be in dB; give --unit db, or linear")
        may_be_audio = unit in (None, "linear") and not recording.datatype.is_complex
        if audio and not may_be_audio:
            raise ValueError("--audio is for real samples whose unit is linear")
        # Levels in dB that were stored as integers are not fractions of full scale.
        recording.scaled &= unit != "db"
        self._recording, self._shown = recording, shown
        #: What was assumed, as sentences.
        self.notes: list[str] = []
        #: How many of the samples that were read are missing.
        self.gaps = 0
        self._audio = may_be_audio and (self._swings() if audio is None else audio)
        if self._audio:
            self.notes.append(
                "The samples were taken as audio, so the envelope of their analytic signal was "
                "fitted." + " If they are levels in dB, give --unit db." * (not audio)
            )
        if recording.metadata and (captures := len(recording.metadata["captures"])) > 1:
            self.notes.append(f"The recording's {captures} captures were taken as one record.")

    def _swings(self) -> bool:
        """Tell whether the samples, from first to last, swing evenly about zero."""
        counts, energies = np.zeros((2, 2))
        for chunk in self._shown(self._recording.chunks(), "reading", len(self)):
            values = chunk[np.abs(chunk) < 1e30].astype(np.float64)
            sides = values[values < 0], values[values > 0]
            counts += [len(side) for side in sides]
            energies += [side @ side for side in sides]
        return 2 * counts.min() > counts.max() and energies.min() > _BALANCE * energies.max()

    def __len__(self) -> int:
        return self._recording.count or 0

    def __getitem__(self, wanted: slice) -> np.ndarray:
        _, stop, step = wanted.indices(len(self))
        chunks = self._shown(self._recording.chunks(), "reading", stop)
        if self._audio:
            chunks = analytic(chunks, 1, self._recording.samp_rate or 1.0)
        parts, done = [], 0
        for chunk in chunks:
            parts.append(chunk[-done % step : stop - done : step, 0].copy())
            done += len(chunk)
            if stop <= done < len(self):
                break
        samples = np.concatenate(parts)
        if self._recording.variable and (gaps := np.isnan(samples)).any():  # MATLAB, or a table
            self.gaps = max(self.gaps, int(gaps.sum()))
            return np.ma.array(samples, mask=gaps)
        return samples
