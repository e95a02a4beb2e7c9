# SPDX-License-Identifier: GPL-3.0-or-later
"""One channel of a recording, in the form that a fit takes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .._formats.recording import Recording
from .audio import analytic


class Samples:
    """A recording that slices as an array does, holding only the samples that are asked for.

    ``progress`` makes a context manager from a total, whose ``advance`` is told what was read.
    """

    def __init__(self, recording: Recording, unit: str, progress: Callable[[int], Any]) -> None:
        if recording.width > 1:
            last = recording.width - 1
            raise ValueError(f"it has {last + 1} channels; choose one with --channel, 0 to {last}")
        # Levels in dB that were stored as integers are not fractions of full scale.
        recording.scaled &= unit != "db"
        self._recording = recording
        self._progress = progress
        self._audio = (
            recording.is_audio and unit == "linear" and bool(next(recording.chunks()).min() < 0)
        )
        #: What was assumed, as sentences.
        self.notes = ["The file is audio, so its analytic signal was fitted."] * self._audio
        if recording.metadata and (captures := len(recording.metadata["captures"])) > 1:
            self.notes.append(f"The recording's {captures} captures were taken as one record.")

    def __len__(self) -> int:
        return self._recording.count or 0

    def __getitem__(self, wanted: slice) -> np.ndarray:
        _, stop, step = wanted.indices(len(self))
        chunks = self._recording.chunks()
        if self._audio:
            chunks = analytic(chunks, 1, self._recording.samp_rate or 1.0)
        parts, done = [], 0
        with self._progress(stop) as progress:
            for chunk in chunks:
                parts.append(chunk[-done % step : stop - done : step, 0].copy())
                done += len(chunk)
                progress.advance(len(chunk))
                if stop <= done < len(self):
                    break
        samples = np.concatenate(parts)
        if self._recording.variable and (gaps := np.isnan(samples)).any():  # as MATLAB has them
            note = f"{gaps.sum()} readings of NaN were taken as missing."
            self.notes += [note] * (stop == len(self) and note not in self.notes)
            return np.ma.array(samples, mask=gaps)
        return samples
