# SPDX-License-Identifier: GPL-3.0-or-later
"""One channel of a recording or one column of a table, in the form that a fit takes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from scipy.ndimage import binary_opening

from .._formats.recording import Recording
from .audio import analytic, examine

_DECIBELS = re.compile(r"(?<![a-z])db(m|w|v|fs|uv)?(?![a-z])", re.IGNORECASE)
_LINES_SHOWN = 5
# So many zeros in a row are silence.
_SILENCE = np.ones(16, bool)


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
        self._gaps = 0
        self._guessed, self._audio, self._offset = audio is None, False, 0.0
        if may_be_audio and audio is not False:
            chunks = shown(recording.chunks(), "reading", len(self))
            seems_audio, self._offset = examine(chunks, len(self))
            self._audio = audio or seems_audio

    def notes(self) -> Iterator[str]:
        """Say what was assumed or left out of the samples that have been read."""
        recording = self._recording
        if self._audio:
            yield (
                "The samples were taken as audio, so the envelope of their analytic signal was "
                "fitted."
                + f" Their constant offset of {self._offset:.3g} was removed." * bool(self._offset)
                + " If they are levels in dB, give --unit db." * self._guessed
            )
        if recording.metadata and (captures := len(recording.metadata["captures"])) > 1:
            yield f"The recording's {captures} captures were taken as one record."
        for reason, lines in (recording.skipped or {}).items():
            some = ", ".join(map(str, lines[:_LINES_SHOWN])) + ", ..." * (len(lines) > _LINES_SHOWN)
            plural = "s" * (len(lines) > 1)
            yield f"Skipped {len(lines)} row{plural} {reason} (line{plural} {some})."
        if self._gaps and not recording.skipped:
            yield f"{self._gaps} readings of NaN were taken as missing."

    def __len__(self) -> int:
        return self._recording.count or 0

    def __getitem__(self, wanted: slice) -> np.ndarray:
        _, stop, step = wanted.indices(len(self))
        chunks = self._shown(self._recording.chunks(), "reading", stop)
        if self._audio:
            centred = (chunk - self._offset for chunk in chunks)
            chunks = analytic(centred, 1, self._recording.samp_rate or 1.0)
        parts, done = [], 0
        for chunk in chunks:
            parts.append(chunk[-done % step : stop - done : step, 0].copy())
            done += len(chunk)
            if stop <= done < len(self):
                break
        samples = np.concatenate(parts)
        if self._audio:  # The filter rings into silence, which would pass for deep fades.
            samples[binary_opening(samples.real == 0, _SILENCE)] = 0
        if self._recording.variable and (gaps := np.isnan(samples)).any():  # MATLAB, or a table
            self._gaps = max(self._gaps, int(gaps.sum()))
            return np.ma.array(samples, mask=gaps)
        return samples
