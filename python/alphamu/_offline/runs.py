# SPDX-License-Identifier: GPL-3.0-or-later
"""The work of ``generate`` and ``apply``: from settings and samples to a written result."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .. import __version__
from .._formats import sigmf_metadata, wav
from .._formats.datatype import Datatype
from .._formats.output import Output, Written
from .._formats.pipes import STANDARD
from .._formats.recording import Recording
from .._notes import note
from .._settings import ChannelSettings, flag
from .._settings.stored import with_settings
from . import replay
from .channel import Channel
from .snr import Meter, remark_on_snr, set_snr

# With an RMS value of fewer integer steps than this, rounding noise is above -30 dB.
_FEW_STEPS = 13


@dataclass(frozen=True)
class Target:
    """Where a result goes."""

    path: Path
    datatype: Datatype | None
    overwrite: bool
    #: The files that were read, which are never overwritten.
    inputs: list[Path]
    #: Hands chunks on while it shows how many of a total are done, under a label.
    shown: Callable[[Iterable[np.ndarray], str, int | None], Iterator[np.ndarray]]


def _remark_on_integers(written: Written, gain_db: float) -> None:
    datatype = written.datatype
    if not datatype.is_integer or written.peak == 0:
        return
    room = 1 - 1 / datatype.full_scale
    advice = f"--gain-db {math.floor(gain_db + 20 * math.log10(room / written.peak))}"
    if written.clipped:
        note(
            f"{written.clipped} of {written.count * written.channels} samples were clipped at "
            f"{datatype.name}'s full scale; {advice}, or floats, would hold them all"
        )
    elif written.rms * datatype.full_scale < _FEW_STEPS and written.peak < room / 2:
        note(f"the output is so weak that rounding to integers spoils it; try {advice}")


def _write(
    output: Output,
    chunks: Iterable[np.ndarray],
    record: dict[str, Any],
    source: dict[str, Any] | None = None,
) -> tuple[Written, int]:
    metadata = sigmf_metadata.derived(source, output.channels, output.samp_rate)
    if output.is_sigmf:
        metadata["global"] = with_settings(metadata["global"], {"version": __version__, **record})
        metadata["global"].setdefault("core:recorder", f"gr-alphamu {__version__}")
    elif metadata["annotations"] or len(metadata["captures"]) > 1:
        note("only SigMF output keeps the input's captures and annotations")
    written = output.write(chunks, metadata)
    _remark_on_integers(written, record["gain_db"])
    return written, record["seed"]


def generate(
    settings: ChannelSettings, count: int, target: Target, *, envelope: bool
) -> tuple[Written, int]:
    """Write ``count`` gains for each link and path. Return what was written, and the seed."""
    datatype = Output.datatype_for(target.path, target.datatype, is_complex=not envelope)
    if envelope and datatype.is_complex:
        raise ValueError(f"--envelope needs a real type such as f32, not {datatype.name}")
    channel = Channel(settings, real=not datatype.is_complex)
    width = channel.outputs * channel.inputs * channel.paths
    output = Output(
        target.path, datatype, count, width, settings.get("samp_rate"), target.overwrite
    )
    output.check(target.inputs)
    record = {"command": "generate", **settings.record(channel.fader)}
    return _write(output, target.shown(channel.gains(count), "generate", count), record)


def _check_noise(settings: ChannelSettings, flags: ChannelSettings) -> None:
    if settings.get("snr_db") is None:
        for name in ("input_power_db", "snr_in_bursts"):
            if flags.get(name) is not None:
                raise ValueError(f"{flag(name)} needs --snr-db")
    elif settings.get("noise_db") is not None:
        raise ValueError("give --snr-db or --noise-db, not both")


def apply(
    recording: Recording, stored: ChannelSettings, flags: ChannelSettings, target: Target
) -> tuple[Written, int]:
    """Fade a recording. Return what was written, and the seed."""
    settings = replay.settings_for(recording, stored, flags)
    _check_noise(settings, flags)
    real_in, audio = not recording.datatype.is_complex, settings.get("audio")
    if flags.get("audio") and not real_in:
        raise ValueError("--audio is for real samples, but the input is complex")
    if real_in and audio is not None and "audio" not in flags:
        note(f"{'--audio' if audio else '--no-audio'} is taken from the stored run")
    is_audio = real_in and (recording.is_audio if audio is None else audio)
    to_audio = target.path == STANDARD or target.path.suffix.lower() in wav.SUFFIXES
    stays_real = is_audio or (real_in and to_audio)
    datatype = Output.datatype_for(target.path, target.datatype, is_complex=not stays_real)
    real = not datatype.is_complex
    if real and not real_in:
        raise ValueError(f"{target.path}: {datatype.name} cannot hold a complex signal")
    if audio is None and real_in and not (is_audio or real):
        note("the real input is faded as baseband; if it is audio, as in a WAV file, give --audio")

    channel = Channel(settings, real=real, audio=is_audio or (real and audio is None))
    count, rate = recording.count, recording.samp_rate
    output = Output(target.path, datatype, count, channel.outputs, rate, target.overwrite)
    output.check([*target.inputs, recording.path, *recording.companions])
    fed = channel.fed(target.shown(recording.chunks(), "apply", count))
    meter = Meter(channel) if settings.get("snr_db") is not None else None
    if meter:
        measured_db = None
        if count is None:
            fed = meter.passing(fed)
        else:
            ahead = channel.fed(target.shown(recording.chunks(), "measuring", count))
            deque(meter.passing(ahead), 0)
            measured_db = meter.input_db
            if math.isfinite(measured_db):
                settings |= ChannelSettings(input_measured_db=measured_db)
        if "input_power_db" in stored and "input_power_db" not in flags:
            settings = replay.with_input_power(settings, stored, measured_db)
        set_snr(channel, settings, None if count is None else meter)
    record = {"command": "apply", **settings.record(channel.fader), "noise_db": channel.noise_db}
    result = _write(output, channel.faded(fed), record, recording.metadata)
    if meter:
        remark_on_snr(channel, settings, meter)
    return result
